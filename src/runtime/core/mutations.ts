/**
 * Keeps memoization unobservable in a Peggy grammar whose actions change the values that they are given. Such an action can
 * only reach values parsed from its own start on, so it invalidates just the memos that end after that.
 */
import type { MemoEntry } from "./memo.js";

/** Both lists ascend: a change makes the earlier ones that start no sooner redundant. */
export interface Mutations {
  clock: number;
  times: number[];
  starts: number[];
}

export function newMutations(): Mutations {
  return { clock: 0, times: [], starts: [] };
}

export function noteMutation(mutations: Mutations, start: number): void {
  const { times, starts } = mutations;
  while (starts.length > 0 && starts[starts.length - 1]! >= start) {
    times.pop();
    starts.pop();
  }
  times.push(++mutations.clock);
  starts.push(start);
}

export function isIntact({ clock, times, starts }: Mutations, { start, end, time }: MemoEntry<unknown>): boolean {
  // An empty match can stand twice in one result, and the two must not share a value.
  if (end === start) return false;
  if (time === clock) return true;
  let low = 0;
  for (let high = times.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (times[middle]! > time) high = middle;
    else low = middle + 1;
  }
  return starts[low]! >= end;
}
