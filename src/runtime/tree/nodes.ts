/** The nodes that users see. Each is made from the packed entries when it is first asked for. */
import { symbolAt } from "./changes.js";
import { NOWHERE, type TreeGrammar } from "./machine.js";
import { lastStarting } from "./store.js";
import {
  COMMENT_SYMBOL,
  ENTRY_SIZE,
  ERROR_SYMBOL,
  REPAIR_SYMBOL,
  SUBTREE_SYMBOL,
  type Subtree,
  type TreeSymbol,
} from "./subtree.js";

interface NodeOfKind<Kind, Type, Types extends SyntaxTypes> {
  readonly kind: Kind;
  readonly type: Type;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** `null` for the root. */
  readonly parent: RuleNode<Types> | null;
  /** Empty for a leaf. */
  readonly children: readonly TreeNode<Types>[];
  /** For a token or a comment: its token type in the Language Server Protocol, if it has one. */
  readonly highlight: string | undefined;
}

/** The names of a grammar's rule nodes and tokens. */
export interface SyntaxTypes {
  rule: string;
  token: string;
}

export type RuleNode<Types extends SyntaxTypes = SyntaxTypes> = NodeOfKind<"rule", Types["rule"], Types>;

export type LeafNode<Types extends SyntaxTypes = SyntaxTypes> =
  | NodeOfKind<"token", Types["token"], Types>
  | NodeOfKind<"missing", Types["rule"] | Types["token"], Types>
  | NodeOfKind<"comment", "comment", Types>
  | NodeOfKind<"skipped", "skipped", Types>
  | NodeOfKind<"error", "error", Types>;

export type TreeNode<Types extends SyntaxTypes = SyntaxTypes> = RuleNode<Types> | LeafNode<Types>;

/** What all nodes of one tree share. */
export interface TreeSource {
  text: string;
  grammar: TreeGrammar;
}

/** The entries from `first` up to `last` of a subtree that starts at `base`. */
interface EntryRange {
  subtree: Subtree;
  base: number;
  first: number;
  last: number;
}

/** An entry. Its `start` is that of its match, and so may lie before skipped text. */
interface PlacedEntry {
  symbol: number;
  start: number;
  end: number;
  /** What is inside a node or a subtree. */
  range: EntryRange | undefined;
  /** From the groups around it. */
  highlight: string | undefined;
}

function rangeOfSubtree(subtree: Subtree, base: number): EntryRange {
  return { subtree, base, first: 0, last: subtree.entries.length };
}

function entryIn({ subtree, base }: EntryRange, at: number, highlight?: string): PlacedEntry {
  const { entries, inner } = subtree;
  const [symbol, start, covered] = [entries[at]!, base + entries[at + 1]!, entries[at + 3]!];
  const inside = covered > 0 ? { subtree, base, first: at - covered * ENTRY_SIZE, last: at } : undefined;
  const range = symbol === SUBTREE_SYMBOL ? rangeOfSubtree(inner[covered]!, start) : inside;
  return { symbol, start, end: base + entries[at + 2]!, range, highlight };
}

/** The outermost entries, last first. */
function outermostIn(range: EntryRange, highlight: string | undefined, found: PlacedEntry[] = []): PlacedEntry[] {
  for (let at = range.last - ENTRY_SIZE; at >= range.first; at -= ENTRY_SIZE) {
    const entry = entryIn(range, at, highlight);
    if (entry.symbol !== REPAIR_SYMBOL) found.push(entry);
    if (entry.range && entry.symbol !== SUBTREE_SYMBOL) at = entry.range.first;
  }
  return found;
}

/** The comments and errors before the first token inside, and where that starts. */
function leadingIn(outer: EntryRange): [trivia: PlacedEntry[], start: number] {
  const trivia: PlacedEntry[] = [];
  for (const pending = [{ ...outer }]; pending.length > 0;) {
    const range = pending.at(-1)!;
    if (range.first >= range.last) {
      pending.pop();
      continue;
    }
    const entry = entryIn(range, range.first);
    range.first += ENTRY_SIZE;
    if (entry.symbol === SUBTREE_SYMBOL) pending.push(entry.range!);
    else if (entry.symbol === COMMENT_SYMBOL || entry.symbol === ERROR_SYMBOL) trivia.push(entry);
    else if (entry.symbol !== REPAIR_SYMBOL && !entry.range) return [trivia, entry.start];
  }
  return [trivia, NOWHERE];
}

const NO_CHILDREN: readonly NodeView[] = Object.freeze([]);

/** What is inside a rule's node. */
interface NodeInside {
  range: EntryRange;
  /** The highlight of its tokens, and that of a token which is all of it. */
  inherited: string | undefined;
  sole: string | undefined;
  children?: readonly NodeView[];
  /** The children that `leafAt` has made, by their starts, and those that it has last listed. */
  visited?: Map<number, NodeView>;
  near?: NodeView[];
}

export class NodeView {
  declare readonly kind: TreeNode["kind"];
  declare readonly type: string;
  declare readonly start: number;
  declare readonly end: number;
  readonly #source: TreeSource;
  readonly #parent: NodeView | null;
  /** For a leaf, its highlight. */
  readonly #inside: NodeInside | string | undefined;

  constructor(
    source: TreeSource,
    parent: NodeView | null,
    kind: TreeNode["kind"],
    type: string,
    start: number,
    end: number,
    inside?: NodeInside | string,
  ) {
    this.kind = kind;
    this.type = type;
    this.start = start;
    this.end = end;
    this.#source = source;
    this.#parent = parent;
    this.#inside = inside;
  }

  get text(): string {
    return this.#source.text.slice(this.start, this.end);
  }

  get parent(): NodeView | null {
    return this.#parent;
  }

  get highlight(): string | undefined {
    return typeof this.#inside === "string" ? this.#inside : undefined;
  }

  get children(): readonly NodeView[] {
    const inside = this.#inside;
    if (typeof inside !== "object") return NO_CHILDREN;
    const known = (child: NodeView): NodeView => (child.end > child.start && inside.visited?.get(child.start)) || child;
    return (inside.children ??= listChildren(this.#source, this, inside).map(known));
  }

  /** The leaf that holds a character of the node. In a long list, it makes only the children near it. */
  static leafAt(root: NodeView, offset: number): NodeView {
    let node = root;
    for (let inside; typeof (inside = node.#inside) === "object";) {
      let child = lastStarting<NodeView>(inside.children ?? inside.near ?? NO_CHILDREN, offset);
      if (!child || offset >= child.end)
        child = lastStarting((inside.near = listChildren(node.#source, node, inside, offset)), offset)!;
      node = (inside.visited ??= new Map()).get(child.start) ?? child;
      inside.visited.set(child.start, node);
    }
    return node;
  }
}

/** With `offset`, leaves out the subtrees that do not hold it. */
function listChildren(
  source: TreeSource,
  parent: NodeView,
  { range: whole, inherited, sole }: NodeInside,
  offset?: number,
): NodeView[] {
  const children: NodeView[] = [];
  let pos = parent.start;
  const add = (
    kind: TreeNode["kind"] | undefined,
    type: string,
    from: number,
    to: number,
    inside?: NodeInside | string,
  ): void => {
    // Entries lie outside if they lead up to the first token, and overlap if code has moved the position back.
    const start = Math.min(Math.max(from, pos), parent.end);
    const end = Math.max(Math.min(to, parent.end), start);
    if (end === start && kind !== "missing") return;
    if (start > pos) children.push(new NodeView(source, parent, "skipped", "skipped", pos, start));
    if (kind) children.push(new NodeView(source, parent, kind, type, start, end, inside));
    pos = end;
  };
  const addTrivia = ({ symbol, start, end }: PlacedEntry): void =>
    symbol === COMMENT_SYMBOL ? add("comment", "comment", start, end, "comment") : add("error", "error", start, end);
  const ownHighlight = (symbol: TreeSymbol | undefined, start: number, end: number): string | undefined =>
    (start === parent.start && end === parent.end && sole) || symbol?.highlight;

  // The root stands for the start rule's node, which comes first.
  let isRootAhead = !parent.parent;
  for (let entry, pending = outermostIn(whole, inherited); (entry = pending.pop());) {
    const { range, end } = entry;
    const symbol = symbolAt(source, entry.symbol);
    const highlight = symbol?.highlight ?? entry.highlight;
    if (!range) {
      if (!symbol) addTrivia(entry);
      else if (entry.start === end) add("missing", symbol.type, end, end);
      else
        add(
          "token",
          symbol.type,
          entry.start,
          end,
          ownHighlight(symbol, entry.start, end) ?? highlight ?? symbol.fallback,
        );
      continue;
    }
    const isOpened = symbol
      ? symbol.kind === "group" || isRootAhead
      : offset === undefined || (entry.start <= offset && offset < end);
    isRootAhead &&= symbol?.kind !== "rule";
    const isFirst = parent.parent && entry.start <= pos && pos === parent.start && children.length === 0;
    const [trivia, start] = isOpened ? [[], end] : isFirst ? [[], pos] : leadingIn(range);
    if (start >= end) {
      outermostIn(range, highlight, pending);
      continue;
    }
    trivia.forEach(addTrivia);
    add(symbol ? "rule" : undefined, symbol?.type ?? "", start, end, {
      range,
      inherited: highlight,
      sole: ownHighlight(symbol, start, end),
    });
  }
  if (pos < parent.end) children.push(new NodeView(source, parent, "skipped", "skipped", pos, parent.end));
  return children;
}

/** The start rule's node, widened to the whole text. `symbol` names it if the rule has made none. */
export function rootNode(source: TreeSource, whole: Subtree, symbol: number): NodeView {
  const range = rangeOfSubtree(whole, 0);
  let { type } = symbolAt(source, symbol)!;
  for (let entry, pending = outermostIn(range, undefined); (entry = pending.pop());) {
    if (entry.symbol === SUBTREE_SYMBOL) outermostIn(entry.range!, undefined, pending);
    else if (entry.range && symbolAt(source, entry.symbol)!.kind === "rule")
      ({ type } = symbolAt(source, entry.symbol)!);
  }
  return new NodeView(source, null, "rule", type, 0, source.text.length, {
    range,
    inherited: undefined,
    sole: undefined,
  });
}
