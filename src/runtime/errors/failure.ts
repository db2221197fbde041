import type { Finding } from "../core/findings.js";
import type { Expectation } from "./expectation.js";

/** An expectation hides those inside it, and so does `hidden`. */
export type Remark =
  | (Expectation & { keyword?: true })
  | { type: "hidden" }
  | { type: "reason"; text: string }
  | { type: "context"; name: string; start: number }
  /** For the summary: one name for all inside it. */
  | { type: "group"; name: string }
  /** All inside it failed after this opening bracket, and no later than at the closing one. */
  | { type: "opener"; text: string; start: number };

/** All that failed at the farthest offset so far. Immutable, so that memos and outcomes can share it. */
export interface Failure {
  /** Only that of the outermost failure holds: an outcome's failure was noted somewhere else. */
  offset: number;
  remark?: Remark | undefined;
  inner?: Failure | undefined;
  /** What had failed at this offset before. */
  beside?: Failure | undefined;
  /** Wins over the list of what was expected. */
  message?: string | undefined;
  findings?: Finding | undefined;
}

export const NO_FAILURE: Failure = { offset: -1 };

/** Lies beyond any input, so that nothing is noted where failures would be dropped anyway. */
export const ALL_IGNORED: Failure = { offset: 2 ** 30 - 1 };
