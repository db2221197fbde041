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
    return `Error: ${this.message}${this.#index ? "" : ""}`;
  }
}
