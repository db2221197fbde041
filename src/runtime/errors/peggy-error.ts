import { type Expectation, peggyMessage } from "./expectation.js";
import { LocatedError } from "./located-error.js";
import { positionInFile, type IndexedText, type InputIndex, type SourceLocation } from "./location.js";

/** The error of a parser compiled from a Peggy grammar: named and formatted as its callers expect. */
export class PeggyError extends LocatedError {
  override name = "SyntaxError";
  readonly #index: IndexedText | undefined;

  constructor(
    message: string,
    expected: Expectation[] | null,
    found: string | null,
    location: SourceLocation,
    index?: InputIndex,
  ) {
    super(message, expected, found, location);
    this.#index = index as IndexedText | undefined;
  }

  static buildMessage(expected: readonly Expectation[], found: string | null): string {
    return peggyMessage(expected, found);
  }

  /** The message and the line at fault, taken from `sources` or, without them, from the text that was parsed. */
  format(sources?: readonly { source: unknown; text: string }[]): string {
    const heading = `Error: ${this.message}`;
    if (!this.location) return heading;
    const { source, start, end } = this.location;
    const { line, column } = positionInFile(source, start);
    const place = `${source}:${line}:${column}`;

    const own = sources ? undefined : this.#index;
    const whole = own
      ? "".padEnd(own.origin.column - 1) + own.text
      : sources?.find((candidate) => candidate.source === source)?.text;
    const shown = whole?.split(/\r\n?|\n/)[start.line - (own?.origin.line ?? 1)];
    if (shown === undefined) return `${heading}\n at ${place}`;

    const gutter = `\n${"".padEnd(`${line}`.length)} |`;
    const carets = "".padEnd((start.line === end.line ? end.column : shown.length + 1) - start.column || 1, "^");
    return `${heading}\n --> ${place}${gutter}\n${line} | ${shown}${gutter} ${"".padEnd(start.column - 1)}${carets}`;
  }
}
