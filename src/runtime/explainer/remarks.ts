/** Reads the remarks of a failure. */
import type { Expectation } from "../errors/expectation.js";
import type { Failure, Remark } from "../errors/failure.js";

/** Whether what failed inside a remark is listed as expected. */
export function showsInner({ type }: Remark): boolean {
  return type === "reason" || type === "context" || type === "group" || type === "opener";
}

type Remarked = Failure & { remark: Remark };

/** The failures that have a remark, oldest first, and of one remark the last. It looks inside those that it `enters`. */
export function remarkedIn(root: Failure | undefined, enters: (remark: Remark) => boolean): Remarked[] {
  const remarked: Remarked[] = [];
  const seen = new Set<Failure | Remark>();
  for (const pending = [root]; pending.length > 0;) {
    const failure = pending.pop();
    if (!failure || seen.has(failure)) continue;
    const { remark, inner, beside } = failure;
    seen.add(failure);
    if (remark && !seen.has(remark)) remarked.push(failure as Remarked);
    if (remark) seen.add(remark);
    pending.push(beside, !remark || enters(remark) ? inner : undefined);
  }
  return remarked.reverse();
}

const EXPECTATION_KEYS: WeakMap<Remark, string> = new WeakMap();

/** Each once, and as a copy, since the error's reader may change it. With `byLast`, one that failed twice stands at the later place. */
export function expectationsOf(
  root: Failure | undefined,
  enters: (remark: Remark) => boolean = showsInner,
  byLast = false,
): Expectation[] {
  const distinct = new Map<string, Expectation>();
  for (const { remark } of remarkedIn(root, enters)) {
    if (!isExpectation(remark)) continue;
    const expectation = { ...remark };
    if (remark.keyword) delete expectation.keyword;
    if (!EXPECTATION_KEYS.has(remark)) EXPECTATION_KEYS.set(remark, JSON.stringify(expectation));
    if (byLast) distinct.delete(EXPECTATION_KEYS.get(remark)!);
    distinct.set(EXPECTATION_KEYS.get(remark)!, expectation);
  }
  return [...distinct.values()];
}

function isExpectation(remark: Remark): remark is Extract<Remark, Expectation> {
  return remark.type !== "hidden" && !showsInner(remark);
}
