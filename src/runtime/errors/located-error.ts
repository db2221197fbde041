import type { Expectation } from "./expectation.js";
import type { SourceLocation } from "./location.js";

export interface ErrorContext {
  name: string;
  location: SourceLocation;
}

/** The fields of a parse error. Each dialect's subclass formats them in its own way. */
export class LocatedError extends SyntaxError {
  /** What could have come here; `null` for an error raised by `error()`. */
  expected: Expectation[] | null;
  /** What came instead; `null` at the end of the input. */
  found: string | null;
  location: SourceLocation;
  reasons: string[] = [];
  /** The constructs that were being parsed, outermost first. */
  context: ErrorContext[] = [];
  data: unknown;
  /** Set if the input is nested too deeply, for the stack or for `--max-depth`. */
  declare tooDeep?: true;
  /** Every error of this parse, in order. Not enumerable, because it holds this one too. */
  declare errors: this[];

  constructor(message: string, expected: Expectation[] | null, found: string | null, location: SourceLocation) {
    super(message);
    this.expected = expected;
    this.found = found;
    this.location = location;
    Object.defineProperty(this, "errors", { value: [this], writable: true });
  }
}
