import { codeFrame, visibleLines } from "./code-frame.js";
import type { Expectation } from "./expectation.js";
import { LocatedError } from "./located-error.js";
import { positionInFile, type InputIndex, type SourceLocation } from "./location.js";

export interface Opener {
  text: string;
  location: SourceLocation;
}

export class ParseError extends LocatedError {
  override name = "ParseError";
  /** The message for people: it lists no more than five things. */
  summary: string;
  /** The bracket that an expected closing bracket would close. */
  declare opener?: Opener;
  readonly #summarized: string;
  readonly #index: InputIndex | undefined;

  constructor(
    message: string,
    expected: Expectation[] | null,
    found: string | null,
    location: SourceLocation,
    index?: InputIndex,
  ) {
    super(message, expected, found, location);
    this.summary = this.#summarized = message;
    this.#index = index;
  }

  /** The summary, with a code frame, the reasons, the context and an opening bracket on another line. */
  format(): string {
    // Deep input has thousands of contexts, and the innermost few say where the error is.
    const contexts = this.context
      .slice(-5)
      .reverse()
      .map(({ name, location: { source, start } }) => {
        const { line, column } = positionInFile(source, start);
        return `in ${name} at ${line}:${column}`;
      });
    const { message, summary, location, opener } = this;
    // A program may have put its own message in.
    const heading = `Error: ${visibleLines(message === this.#summarized ? summary : message)}`;
    const notes = [...this.reasons, ...contexts];
    if (opener && opener.location.start.line !== location.start.line)
      notes.push(`This "${opener.text}" is still open:\n${codeFrame(this.#index, opener.location)}`);
    return [`${heading}\n${codeFrame(this.#index, location)}`, ...notes].join("\n  = ");
  }
}
