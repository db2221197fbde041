import type { Recovered } from "../errors/failure.js";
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
  recoveredBefore?: Recovered | undefined;
  recoveredAfter?: Recovered | undefined;
  logged?: LoggedMemoHit | undefined;
}

/**
 * One rule's results. The last one serves an immediate retry. The table gets only results at positions that the rule
 * had already passed, so input that is read once costs no memory, and no position is parsed more than twice.
 */
export interface Memo<State = never> {
  reached: number;
  /** Written over in place: most results are never asked for again. */
  last: MemoEntry<State>;
  table: Map<number, MemoEntry<State>> | undefined;
}

export function newMemo<State = never>(): Memo<State> {
  const last = { start: -1, level: 0, end: -1, value: undefined, time: 0, details: undefined, next: undefined };
  return { reached: -1, last, table: undefined };
}

function entryFits<State>(entry: MemoEntry<State>, level: number, key: unknown[] | undefined): boolean {
  return entry.level === level && (!key || key.every((part, i) => Object.is(part, entry.details?.key?.[i])));
}

export function recallResult<State>(
  memo: Memo<State>,
  start: number,
  level: number,
  key?: unknown[],
): MemoEntry<State> | undefined {
  const { last } = memo;
  if (last.start === start && entryFits(last, level, key)) return last;
  let entry = memo.table?.get(start);
  while (entry && !entryFits(entry, level, key)) entry = entry.next;
  return entry;
}

/** Returns `end`. */
export function rememberResult<State>(
  memo: Memo<State>,
  keep: boolean,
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
  if (keep) {
    const table = (memo.table ??= new Map());
    table.set(start, { start, level, end, value, time, details, next: table.get(start) });
  }
  return end;
}

/** Repeats, on top of `base`, the recoveries that led from `before` to `after`. */
export function rebaseRecovered(
  after: Recovered | undefined,
  before: Recovered | undefined,
  base: Recovered | undefined,
): Recovered | undefined {
  if (before === base) return after;
  const added: Recovered[] = [];
  for (let item = after; item && item !== before; item = item.previous) added.push(item);
  return added.reduceRight((previous: Recovered | undefined, item) => ({ ...item, previous }), base);
}
