import type { TreeNode } from "../runtime/tree/nodes.js";

/** Deeper lines say their depth, so that the output does not grow with its square. */
const DEEPEST_INDENTED = 40;

function lineOf({ kind, type, start, end, text }: TreeNode): string {
  const span = `${start}..${end}`;
  if (kind === "rule") return `${type} ${span}`;
  if (kind === "missing") return `missing ${JSON.stringify(type)} ${start}`;
  return [...(type === text ? [] : [type]), JSON.stringify(text), span].join(" ");
}

/** The nodes in order, each with its depth. Skipped text is left out, apart from comments. */
export function* outlineNodes(root: TreeNode): Generator<[node: TreeNode, depth: number]> {
  const pending: [TreeNode, number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [node, depth] = next;
    if (node.kind === "skipped") continue;
    yield next;
    for (const child of node.children.toReversed()) pending.push([child, depth + 1]);
  }
}

/** A syntax tree with one node on each line. */
export function* outlineLines(root: TreeNode): Generator<string> {
  for (const [node, depth] of outlineNodes(root)) {
    const indentation =
      "  ".repeat(Math.min(depth, DEEPEST_INDENTED)) + (depth > DEEPEST_INDENTED ? `(${depth}) ` : "");
    yield `${indentation}${lineOf(node)}\n`;
  }
}
