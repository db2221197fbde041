/**
 * The log: all that only the grammar's code can decide. The compiled parser writes an entry at each such point, and the
 * explainer reads them in the same order.
 */
import type { LocatedError } from "../errors/located-error.js";

/** A predicate, or the test whether a line is deep enough to open a block. */
export interface LoggedTest {
  kind: "test";
  passed: boolean;
  /** Why a predicate of the library failed. */
  complaint?: string | false;
}

/** The bounds of a repetition whose count is computed, or a computed length. */
export interface LoggedCount {
  kind: "count";
  min: number;
  max: number;
}

/** The text that `%same` looked for. */
export interface LoggedText {
  kind: "text";
  text: string;
}

/** Where code left `peg$currPos`. */
export interface LoggedJump {
  kind: "jump";
  to: number;
}

/** A line's indentation: that of the present block, of one further out, or neither. */
export interface LoggedIndentation {
  kind: "indentation";
  block: "present" | "outer" | "none";
}

/** A memo was used in place of a parse that wrote to the log, from `logStart` on. */
export interface LoggedMemoHit {
  kind: "memo";
  memo: number;
  start: number;
  level: number;
  /** Where the visible input ended, in a grammar with `%within`. */
  end?: number;
  logStart: number;
}

/** One `%recover` or `%expect`. Both positions stay -1 if its body matched, and `end` does if it could not recover. */
export interface LoggedRecovery {
  kind: "recovery";
  end: number;
  logEnd: number;
  error: (() => LocatedError) | undefined;
  /** The error came from `error()`, so the explainer cannot follow the attempt. */
  raised?: boolean;
  /** The seeds of left recursion that had been consulted when the attempt ended, and so must grow on. */
  seeds?: number[];
  /** `sync` matched nowhere. */
  ranOut?: boolean;
  /** Where an `%expect` missed its first token. */
  missingAt?: number;
  /** The failure of an `%expect` that got farther than that. */
  stood?: { offset: number; message: string | undefined; isHard: boolean; isFatal: boolean };
}

export type LogEntry =
  LoggedTest | LoggedCount | LoggedText | LoggedJump | LoggedIndentation | LoggedMemoHit | LoggedRecovery;

/** An array, or what does as much of one's work. */
export interface Log {
  readonly length: number;
  push(entry: LogEntry): number;
  at(index: number): LogEntry | undefined;
  fill(entry: LogEntry, start: number, end: number): void;
}

// The frequent entries are shared, so that writing one allocates nothing.
export const TEST_PASSED: LoggedTest = { kind: "test", passed: true };
export const TEST_FAILED: LoggedTest = { kind: "test", passed: false };
