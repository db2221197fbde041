/** Ways through a tree that never list all the children of a long list. */
import type { TreeNode } from "../runtime/tree/nodes.js";
import type { EditorTree, Span } from "./parser.js";

/** The children of a node of up to this length are listed whole. */
const SHORT_NODE = 20_000;

/** How many children are listed at each end of a long list. */
const AT_EACH_END = 16;

/** Stands for the children in the middle of a long list. */
export interface Gap extends Span {
  kind: "gap";
}

/** The child of `parent` that holds the character at `offset`. */
export function childAt(tree: EditorTree, parent: TreeNode, offset: number): TreeNode {
  let node = tree.nodeAt(offset);
  while (node.parent && node.parent !== parent) node = node.parent;
  return node;
}

/** The children of a node, with a gap in place of most of a long list. Such a list lacks its `missing` leaves. */
export function childrenOf(tree: EditorTree, node: TreeNode): readonly (TreeNode | Gap)[] {
  if (node.kind !== "rule" || node.end - node.start <= SHORT_NODE) return node.children;
  const head: TreeNode[] = [];
  const tail: TreeNode[] = [];
  let { start, end } = node;
  while (head.length < AT_EACH_END) {
    head.push(childAt(tree, node, start));
    tail.unshift(childAt(tree, node, end - 1));
    [start, end] = [head.at(-1)!.end, tail[0]!.start];
    if (start >= end) return node.children;
  }
  return [...head, { kind: "gap", start, end }, ...tail];
}

/** The node and all below it, in order. Unlike the rest of this file, it lists every list. */
export function* nodesIn(root: TreeNode): Generator<TreeNode> {
  for (let node, pending: TreeNode[] = [root]; (node = pending.pop());) {
    yield node;
    for (const child of node.children.toReversed()) pending.push(child);
  }
}

/** Whether a leaf comes from a repair. */
export function isFault({ kind }: TreeNode): boolean {
  return kind === "error" || kind === "missing";
}

/** The leaves that hold a character of the span. */
export function* leavesIn(tree: EditorTree, { start, end }: Span): Generator<TreeNode> {
  // For the whole text, a search for each leaf would take the square of the depth.
  if (start <= 0 && end >= tree.text.length) {
    for (const node of nodesIn(tree.root)) if (node.kind !== "rule" && node.start < node.end) yield node;
    return;
  }
  for (let at = Math.max(start, 0); at < Math.min(end, tree.text.length);) {
    const leaf = tree.nodeAt(at);
    yield leaf;
    at = leaf.end;
  }
}

const BLANK = /\s/;

/** The span without the blanks at its ends. A grammar without a skip rule has those inside its nodes. */
export function trimmed(text: string, { start, end }: Span): Span {
  while (start < end && BLANK.test(text[start]!)) start++;
  while (start < end && BLANK.test(text[end - 1]!)) end--;
  return { start, end };
}

/** The last token that is not blank and has a character in the span. */
export function lastTokenIn(tree: EditorTree, span: Span): TreeNode | undefined {
  for (let rest = trimmed(tree.text, span); rest.start < rest.end;) {
    const leaf = tree.nodeAt(rest.end - 1);
    if (leaf.kind === "token") return leaf;
    rest = trimmed(tree.text, { start: rest.start, end: leaf.start });
  }
  return undefined;
}

/** The first token that is not blank and has a character in the span. */
export function firstTokenIn(tree: EditorTree, span: Span): TreeNode | undefined {
  for (let rest = trimmed(tree.text, span); rest.start < rest.end;) {
    const leaf = tree.nodeAt(rest.start);
    if (leaf.kind === "token") return leaf;
    rest = trimmed(tree.text, { start: leaf.end, end: rest.end });
  }
  return undefined;
}
