import { codeFrame, visibleLines } from "./code-frame.js";
import type { Expectation } from "./expectation.js";
import { LocatedError } from "./located-error.js";
import type { IndexedText, SourceLocation } from "./location.js";

export class ParseError extends LocatedError {
  override name = "ParseError";
  readonly #index: IndexedText | undefined;

  constructor(
    message: string,
    expected: Expectation[] | null,
    found: string | null,
    location: SourceLocation,
    index?: IndexedText,
  ) {
    super(message, expected, found, location);
    this.#index = index;
  }

  /** The message, with a code frame, the reasons and the context. */
  format(): string {
    // Deep input has thousands of contexts, and the innermost few say where the error is.
    const contexts = this.context
      .slice(-5)
      .reverse()
      .map(({ name, location: { start } }) => `in ${name} at ${start.line}:${start.column}`);
    const heading = `Error: ${visibleLines(this.message)}\n${codeFrame(this.#index, this.location)}`;
    return [heading, ...this.reasons, ...contexts].join("\n  = ");
  }
}
