import type { Expectation } from "./expectation.js";
import { LocatedError } from "./located-error.js";

/** The errors recovered from so far, newest first. Backtracking goes back to an older list. */
export interface Recovered {
  error: LocatedError;
  end: number;
  previous: Recovered | undefined;
}

/** An expectation hides those inside it, and so does `hidden`. */
export type Remark =
  | (Expectation & { keyword?: true })
  | { type: "hidden" }
  | { type: "reason"; text: string }
  | { type: "context"; name: string; start: number };

/** All that failed at the farthest offset so far. Immutable, so that a memo can bring its failures along. */
export interface Failure {
  offset: number;
  remark?: Remark | undefined;
  inner?: Failure | undefined;
  /** What had failed at this offset before. */
  beside?: Failure | undefined;
  /** Wins over the list of what was expected. */
  message?: string | undefined;
  recovered?: Recovered | undefined;
}

export const NO_FAILURE: Failure = { offset: -1 };
