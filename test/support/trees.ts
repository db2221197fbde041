/** Syntax trees as lists and as text. */
import type { SyntaxNode } from "../../src/runtime/tree/nodes.js";

export function leaves(node: SyntaxNode): SyntaxNode[] {
  return node.kind === "rule" ? node.children.flatMap(leaves) : [node];
}

/** `Rule{token <missing type> <error text>}`, without skipped text and comments. */
export function outline(node: SyntaxNode): string {
  if (node.kind === "missing") return `<missing ${node.type}>`;
  if (node.kind === "error") return `<error ${node.text}>`;
  if (node.kind !== "rule") return node.text;
  const shown = node.children.filter(({ kind }) => kind !== "skipped" && kind !== "comment");
  return `${node.type}{${shown.map(outline).join(" ")}}`;
}
