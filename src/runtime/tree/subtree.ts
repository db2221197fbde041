/**
 * How a tree is stored. The machine writes entries in postfix order, and packs those of a long match into a subtree.
 * A subtree holds lengths and no offsets, so the trees before and after an edit share it.
 */

/** What an entry stands for. `group` is a rule that makes no node, and only passes on its `highlight`. */
export interface TreeSymbol {
  kind: "rule" | "token" | "group";
  type: string;
  /** What a token always matches, if that is one text. */
  text?: string;
  /** The guards' slot for a character that it may start with. */
  slot?: number;
  /** From `#highlight`. */
  highlight?: string;
  /** Holds where no `#highlight` does. */
  fallback?: string;
}

// A grammar's symbols are numbered from 0 after these. Its symbols with no length are missing.
export const SUBTREE_SYMBOL = 0;
export const COMMENT_SYMBOL = 1;
export const ERROR_SYMBOL = 2;
/** Stands before the first change of each repair, and spans the text that was read to choose it. */
export const REPAIR_SYMBOL = 3;
export const FIRST_SYMBOL = 4;

/** The output so far: an immutable list, newest first. Skipped text is what lies between its entries. */
export interface TreeEntry {
  symbol: number;
  start: number;
  end: number;
  /** How many of the entries before it lie inside it. */
  covered: number;
  index: number;
  subtree: Subtree | undefined;
  previous: TreeEntry | undefined;
}

export const NO_ENTRIES: TreeEntry = {
  symbol: SUBTREE_SYMBOL,
  start: 0,
  end: 0,
  covered: 0,
  index: 0,
  subtree: undefined,
  previous: undefined,
};

/** What a subtree depends on and leaves behind, besides its text. */
export interface ReuseTerms {
  /** The rule or the loop that made it. */
  key: object;
  given: unknown[] | undefined;
  /** The state after it, if it reads or writes that. */
  state: unknown;
  /** How far from its start it looked, and how far its tokens are known to have matched. */
  reach: number;
  frontier: number;
  /** The frontier at its start. If it stayed behind that, its tokens may have matched up to `hiddenTo`. */
  frontierBefore: number;
  hiddenTo: number;
  /** Its code asked for offsets or lines. */
  isPinned: boolean;
  /** The body of a `%recover` or an `%expect` failed. */
  mayRecover: boolean;
  /** For rounds of a loop with repairs: the stack on which those were chosen. */
  stack: unknown[] | undefined;
}

/** Numbers in each packed entry: its symbol, start, end and `covered`. For a subtree, the last is its place in `inner`. */
export const ENTRY_SIZE = 4;

export interface Subtree {
  length: number;
  entries: Uint16Array | Int32Array;
  inner: Subtree[];
  /** Above 0, it only joins two runs of rounds. */
  height: number;
  repairs: number;
  /** The text that was read to choose its repairs, from its start. */
  repairsFrom: number;
  repairsTo: number;
  terms: ReuseTerms | undefined;
}

export function addEntry(
  previous: TreeEntry,
  symbol: number,
  start: number,
  end: number,
  covered = 0,
  subtree?: Subtree,
): TreeEntry {
  return { symbol, start, end, covered, index: previous.index + 1, subtree, previous };
}

export function addSubtree(previous: TreeEntry, subtree: Subtree, start: number): TreeEntry {
  return addEntry(previous, SUBTREE_SYMBOL, start, start + subtree.length, 0, subtree);
}

/** Repeats, on top of `base`, the entries that led from `before` to `after`. */
export function rebaseEntries(after: TreeEntry, before: TreeEntry, base: TreeEntry): TreeEntry {
  if (before === base) return after;
  const list: TreeEntry[] = [];
  for (let entry = after; entry !== before; entry = entry.previous!) list.push(entry);
  return list.reduceRight(
    (last, each) => addEntry(last, each.symbol, each.start, each.end, each.covered, each.subtree),
    base,
  );
}

/** The entries that led from `before` to `after`, for the text from `start` to `end`. */
export function packEntries(after: TreeEntry, before: TreeEntry, start: number, end: number): Subtree {
  const length = Math.max(end - start, 0);
  const size = (after.index - before.index) * ENTRY_SIZE;
  const entries = length + size < 0x10000 ? new Uint16Array(size) : new Int32Array(size);
  const inner: Subtree[] = [];
  let repairs = 0;
  let repairsFrom = length;
  let repairsTo = 0;
  for (let entry = after, at = size - ENTRY_SIZE; at >= 0; entry = entry.previous!, at -= ENTRY_SIZE) {
    const { symbol, subtree } = entry;
    const from = entry.start - start;
    const to = entry.end - start;
    entries[at] = symbol;
    entries[at + 1] = from < 0 ? 0 : from > length ? length : from;
    entries[at + 2] = to < 0 ? 0 : to > length ? length : to;
    entries[at + 3] = subtree ? inner.push(subtree) - 1 : entry.covered;
    // A supplied symbol at the very start may belong to a repair that began before.
    if (to === 0 && symbol >= FIRST_SYMBOL) [repairs, repairsFrom] = [repairs + 1, Math.min(repairsFrom, -1)];
    if (symbol !== REPAIR_SYMBOL && !subtree?.repairs) continue;
    repairs += subtree?.repairs ?? 1;
    repairsFrom = Math.min(repairsFrom, from + (subtree?.repairsFrom ?? 0));
    repairsTo = Math.max(repairsTo, subtree ? from + subtree.repairsTo : to);
  }
  return { length, entries, inner, height: 0, repairs, repairsFrom, repairsTo, terms: undefined };
}

function pairOfRuns(left: Subtree, right: Subtree): Subtree {
  const both = addSubtree(addSubtree(NO_ENTRIES, left, 0), right, left.length);
  const pair = packEntries(both, NO_ENTRIES, 0, both.end);
  pair.height = Math.max(left.height, right.height) + 1;
  const [first, second] = [left.terms, right.terms];
  if (!first || !second) return pair;
  const isSettled = (!left.repairs || first.stack) && (!right.repairs || second.stack);
  const hiddenTo = left.length + second.hiddenTo;
  pair.terms = {
    key: first.key,
    given: first.given,
    state: second.state,
    reach: Math.max(first.reach, left.length + second.reach),
    frontier: Math.max(first.frontier, left.length + second.frontier),
    frontierBefore: first.frontierBefore,
    hiddenTo: Math.max(first.hiddenTo, hiddenTo > Math.max(first.frontier, pair.length) ? hiddenTo : 0),
    isPinned: first.isPinned || second.isPinned,
    mayRecover: first.mayRecover || second.mayRecover,
    stack: isSettled ? (second.stack ?? first.stack) : undefined,
  };
  return pair;
}

/** Two runs of rounds as one, balanced as an AVL tree is. */
export function joinRuns(left: Subtree, right: Subtree): Subtree {
  if (Math.abs(left.height - right.height) <= 1) return pairOfRuns(left, right);
  const halves = ({ inner }: Subtree): [Subtree, Subtree] => [inner[1]!, inner[0]!];
  const isLeftHigher = left.height > right.height;
  const [first, second] = halves(isLeftHigher ? left : right);
  const [a, b] = isLeftHigher ? [first, joinRuns(second, right)] : [joinRuns(left, first), second];
  if (Math.abs(a.height - b.height) <= 1) return pairOfRuns(a, b);
  const [x, y] = halves(isLeftHigher ? b : a);
  if ((isLeftHigher ? x : y).height <= (isLeftHigher ? y : x).height)
    return isLeftHigher ? pairOfRuns(pairOfRuns(a, x), y) : pairOfRuns(x, pairOfRuns(y, b));
  const [p, q] = halves(isLeftHigher ? x : y);
  return isLeftHigher ? pairOfRuns(pairOfRuns(a, p), pairOfRuns(q, y)) : pairOfRuns(pairOfRuns(x, p), pairOfRuns(q, b));
}
