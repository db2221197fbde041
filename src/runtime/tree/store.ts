/** Where a parse finds subtrees: in the tree before the edits, and among those that it has made itself. */
import {
  lookTo,
  moveFrontier,
  NOWHERE,
  setProgress,
  type Machine,
  type RepairChange,
  type StackFrame,
  type SubtreeStore,
} from "./machine.js";
import { isSameData, settledStack } from "./stacks.js";
import { addSubtree, ENTRY_SIZE, SUBTREE_SYMBOL, type Subtree } from "./subtree.js";

/** A stretch of the new text that no edit has touched, and how far it has moved. */
export interface KeptText {
  start: number;
  end: number;
  shift: number;
}

/** `%bol`, `%wordBoundary` and `\b` look back by a character. */
const LOOKBEHIND_MARGIN = 4;
/** Of the subtrees that start at one place. */
const MOST_OFFERED = 64;

/** A subtree of this parse, with the changes that had been taken before it and the last one in it. */
interface MadeSubtree {
  subtree: Subtree;
  taken: number;
  takenAfter: number;
  last: RepairChange | undefined;
}

/** A subtree of the old tree at its old offset. Its own are listed when they are first searched. */
interface OldSubtree {
  subtree: Subtree;
  start: number;
  inner?: OldSubtree[];
}

function innerSubtrees(old: OldSubtree): OldSubtree[] {
  if (old.inner) return old.inner;
  const { entries, inner } = old.subtree;
  old.inner = [];
  for (let at = 0; old.inner.length < inner.length; at += ENTRY_SIZE)
    if (entries[at] === SUBTREE_SYMBOL)
      old.inner.push({ subtree: inner[entries[at + 3]!]!, start: old.start + entries[at + 1]! });
  return old.inner;
}

/** How many of the items, which are in order, start at or before `pos`. */
function countStarting(items: readonly { start: number }[], pos: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.start <= pos) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lastStarting<Item extends { start: number }>(items: readonly Item[], pos: number): Item | undefined {
  const count = countStarting(items, pos);
  return count > 0 ? items[count - 1] : undefined;
}

export class ReuseStore implements SubtreeStore {
  reachesTo: number;
  settled: Map<StackFrame, number> = new Map();
  /** The farthest that a reused subtree has looked. */
  hiddenReach = 0;
  readonly #made = new Map<number, MadeSubtree[]>();
  readonly #kept: KeptText[];
  /** From the old root down to the last subtree that was searched. */
  readonly #path: OldSubtree[];
  /** No old one starts from the first of these up to the second. */
  #emptyFrom = 0;
  #emptyTo = 0;
  /** Where the last old subtree with repairs was reused. */
  #repairsAt = -1;

  constructor(old?: Subtree, kept: KeptText[] = []) {
    this.#path = old ? [{ subtree: old, start: 0 }] : [];
    this.#kept = kept;
    this.reachesTo = old ? NOWHERE : 0;
  }

  keep(m: Machine, taken: number): void {
    const { subtree, start } = m.out;
    if (!subtree?.terms || start <= this.#repairsAt) return;
    const takenAfter = m.progress.taken;
    const { key } = subtree.terms;
    const others = (this.#made.get(start) ?? []).filter(
      (each) => each.subtree.terms!.key !== key || each.subtree.height !== subtree.height,
    );
    this.#made.set(start, [{ subtree, taken, takenAfter, last: m.changes[takenAfter - 1] }, ...others]);
    this.reachesTo = Math.max(this.reachesTo, start + 1);
  }

  offers(m: Machine, key: object): boolean {
    const isKeyed = ({ terms }: Subtree): boolean => terms!.key === key;
    return (
      (this.#mayHaveOld(m.pos) && this.#oldAt(m.pos, isKeyed) !== undefined) ||
      (this.#made.get(m.pos)?.some(({ subtree }) => isKeyed(subtree)) ?? false)
    );
  }

  reuse(m: Machine, key: object, given: unknown[] | undefined): boolean {
    const { pos, changes, progress } = m;
    if (m.isEnding) return false;
    for (const { subtree, taken, takenAfter, last } of this.#made.get(pos) ?? []) {
      if (taken !== progress.taken || (takenAfter > taken && last !== changes[takenAfter - 1])) continue;
      if (subtreeFits(m, subtree, key, given, takenAfter)) return this.#take(m, subtree, takenAfter);
    }
    const fits = (subtree: Subtree): boolean =>
      subtreeFits(m, subtree, key, given, progress.taken) && (subtree.repairs === 0 || repairsFit(m, subtree));
    const old = this.#mayHaveOld(pos) && this.#oldAt(pos, fits);
    if (old && old.repairs > 0) {
      this.#repairsAt = Math.max(this.#repairsAt, pos);
      m.epoch++;
    }
    return old ? this.#take(m, old, progress.taken) : false;
  }

  #take(m: Machine, subtree: Subtree, taken: number): true {
    const { pos } = m;
    const { reach, frontier, state = m.progress.state, isPinned, mayRecover } = subtree.terms!;
    m.out = addSubtree(m.out, subtree, pos);
    m.pos += subtree.length;
    setProgress(m, { state, taken });
    lookTo(m, pos + reach);
    this.hiddenReach = Math.max(this.hiddenReach, pos + reach);
    if (pos + frontier > m.frontier && m.looking === 0) moveFrontier(m, pos + frontier);
    if (isPinned) m.pinnedAt = Math.max(m.pinnedAt, pos);
    if (mayRecover) m.mayRecoverAt = Math.max(m.mayRecoverAt, pos);
    return true;
  }

  /** The longest old subtree that starts here, has looked at no edited text, and fits. */
  #oldAt(pos: number, fits: (subtree: Subtree) => boolean): Subtree | undefined {
    const kept = lastStarting(this.#kept, pos - LOOKBEHIND_MARGIN);
    if (!kept || pos >= kept.end) return undefined;
    const path = this.#path;
    const at = pos - kept.shift;
    let outer = path.pop()!;
    while (path.length > 0 && !(outer.start < at && at < outer.start + outer.subtree.length)) outer = path.pop()!;
    path.push(outer);
    for (let offered = 0; offered < MOST_OFFERED;) {
      const inner = innerSubtrees(outer);
      const count = countStarting(inner, at);
      const old = count > 0 ? inner[count - 1] : undefined;
      if (!old || at >= old.start + old.subtree.length) {
        const next = inner[count]?.start ?? outer.start + outer.subtree.length;
        this.#emptyFrom = offered > 0 ? pos + 1 : pos;
        this.#emptyTo = Math.min(next + kept.shift, kept.end);
        break;
      }
      path.push((outer = old));
      if (old.start < at) continue;
      offered++;
      const { terms, repairsTo } = old.subtree;
      const isUntouched = terms && pos + Math.max(terms.reach, repairsTo) <= kept.end;
      if (isUntouched && (!terms.isPinned || kept.start < 0) && fits(old.subtree)) return old.subtree;
    }
    return undefined;
  }

  #mayHaveOld(pos: number): boolean {
    return this.#path.length > 0 && (pos < this.#emptyFrom || pos >= this.#emptyTo);
  }
}

/** A token that matched beyond the subtree's end may be its own, and the frontier must stay exact. */
function subtreeFits(m: Machine, subtree: Subtree, key: object, given: unknown[] | undefined, taken: number): boolean {
  const terms = subtree.terms!;
  if (terms.key !== key) return false;
  const limit = Math.min(m.reuseLimit, m.changes[taken]?.start ?? NOWHERE);
  const isFrontierKnown = terms.hiddenTo <= subtree.length || m.pos + terms.hiddenTo <= m.frontier || m.looking > 0;
  return m.pos + terms.reach <= limit && isFrontierKnown && isSameData(terms.given, given);
}

function repairsFit(m: Machine, { terms, repairsFrom }: Subtree): boolean {
  // The states at which they were tried must be its own.
  if (Math.max(terms!.frontierBefore, m.frontier - m.pos, 0) > repairsFrom) return false;
  if (!terms!.stack || m.looking > 0 || m.progress.taken < m.changes.length) return false;
  return isSameData(terms!.stack, settledStack(m, m.pos));
}
