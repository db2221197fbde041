import type { Finding } from "./findings.js";
import type { LoggedMemoHit } from "./log.js";

export interface MemoEntry<State> {
  start: number;
  level: number;
  end: number;
  value: unknown;
  /** When it was made, by the clock of `Mutations`. */
  time: number;
  /** Only for a rule that depends on more than its position, or leaves more than a value. */
  details: MemoDetails<State> | undefined;
  /** An older result at the same position. */
  next: MemoEntry<State> | undefined;
}

export interface MemoDetails<State> {
  /** The fields of the state, the indentation and the captured labels. */
  key?: unknown[];
  state?: State;
  findingsBefore?: Finding | undefined;
  findingsAfter?: Finding | undefined;
  logged?: LoggedMemoHit | undefined;
}

/** A result is short if it took fewer code units than this, and fewer calls of its rule. A power of two. */
const MEMO_WINDOW = 1024;
const LONG_RESULTS_KEPT = 8;

/**
 * One rule's results. The last one serves an immediate retry. Short ones are cheap to make again, so they
 * share a few places in the table. A long one is kept for good if the parse has come back a long way for it, and
 * otherwise only while it is among the latest. So memory does not grow with the input.
 */
export interface Memo<State = never> {
  /** The farthest position at which the rule has been called. */
  reached: number;
  calls: number;
  /** Written over in place: most results are never asked for again. */
  last: MemoEntry<State>;
  table: Map<number, MemoEntry<State>> | undefined;
  /** Where the long results in the table start, oldest first. */
  long: number[] | undefined;
}

export function newMemo<State = never>(): Memo<State> {
  const last = { start: -1, level: 0, end: -1, value: undefined, time: 0, details: undefined, next: undefined };
  return { reached: -1, calls: 0, last, table: undefined, long: undefined };
}

function entryFits<State>(entry: MemoEntry<State>, level: number, key: unknown[] | undefined): boolean {
  return entry.level === level && (!key || key.every((part, i) => Object.is(part, entry.details?.key?.[i])));
}

function sharedPlace(start: number): number {
  return ~(start & (MEMO_WINDOW - 1));
}

export function recallResult<State>(
  memo: Memo<State>,
  start: number,
  level: number,
  key?: unknown[],
): MemoEntry<State> | undefined {
  const { last } = memo;
  if (last.start === start && entryFits(last, level, key)) return last;
  const { table } = memo;
  if (!table) return undefined;
  const short = table.get(sharedPlace(start));
  let entry = table.get(start) ?? (short?.start === start ? short : undefined);
  while (entry && !entryFits(entry, level, key)) entry = entry.next;
  return entry;
}

/**
 * Returns `end`. `behind` is how far the call lay behind the farthest one: below 0, a short result is only the last, and
 * with `Infinity` every result is kept. `calls` is the memo's count when the call began.
 */
export function rememberResult<State>(
  memo: Memo<State>,
  behind: number,
  calls: number,
  start: number,
  level: number,
  end: number,
  value: unknown,
  time = 0,
  details?: MemoDetails<State>,
): number {
  const { last } = memo;
  last.start = start;
  last.level = level;
  last.end = end;
  last.value = value;
  last.time = time;
  last.details = details;
  const isShort = end - start < MEMO_WINDOW && memo.calls - calls < MEMO_WINDOW && behind < Infinity;
  if (behind >= 0 || !isShort) {
    const table = (memo.table ??= new Map());
    const older = table.get(start) ?? table.get(sharedPlace(start));
    const next = older?.start === start ? older : undefined;
    table.set(isShort ? sharedPlace(start) : start, { start, level, end, value, time, details, next });
    if (!isShort && behind < MEMO_WINDOW && (memo.long ??= []).push(start) > LONG_RESULTS_KEPT)
      table.delete(memo.long.shift()!);
  }
  return end;
}
