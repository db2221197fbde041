import type { TreeNode } from "../runtime/tree/nodes.js";
import { trimmed } from "./navigate.js";
import type { EditorTree, Span } from "./parser.js";

/** A chain of operators may nest thousands of nodes, and a reply nests as deeply as its ranges. */
const MOST_RANGES = 200;

/** What a selection grows to from a cursor, step by step. Each span is wider than the one before. */
export function selectionsAt(tree: EditorTree, offset: number): Span[] {
  const [before, after] = [tree.nodeAt(offset - 1), tree.nodeAt(offset)];
  const isBehindToken = after.kind === "skipped" && before.kind === "token";
  const spans: Span[] = [];
  for (let node: TreeNode | null | undefined = isBehindToken ? before : after; node; node = node.parent) {
    const { start, end } = node.parent ? trimmed(tree.text, node) : node;
    const last = spans.at(-1);
    const isWider = last ? start < last.start || last.end < end : start < end;
    if (isWider && start <= offset && offset <= end && (spans.length < MOST_RANGES || !node.parent))
      spans.push({ start, end });
  }
  return spans;
}
