import type { TreeNode } from "../runtime/tree/nodes.js";
import { leavesIn } from "./navigate.js";
import type { EditorTree, Span } from "./parser.js";

export interface Highlight extends Span {
  /** A token type of the Language Server Protocol. */
  type: string;
}

/** In one case only, as a token's name that happens to equal its text seldom is. */
const PLAIN_WORD = /^(?:[a-z_]{2,}|[A-Z_]{2,})$/;
const OPERATOR = /^[-+*/%=<>!&|^~?]+$/;

/** Whether a token is a literal or a keyword of the grammar. Those have their text as their type. */
export function isLiteral({ kind, type, start, end }: TreeNode, text: string): boolean {
  if (kind !== "token" || type === "text" || type.length !== end - start) return false;
  const own = text.slice(start, end);
  return own === type || (PLAIN_WORD.test(type) && own.toLowerCase() === type.toLowerCase());
}

/** A leaf's token type. Where the grammar gives none, a literal is a keyword or an operator if it looks like one. */
export function highlightOf(leaf: TreeNode, text: string): string | undefined {
  if (leaf.highlight || !isLiteral(leaf, text)) return leaf.highlight;
  if (OPERATOR.test(leaf.type)) return "operator";
  const standsAlone = !/\w/.test(text.charAt(leaf.start - 1) + text.charAt(leaf.end));
  return standsAlone && PLAIN_WORD.test(leaf.type) ? "keyword" : undefined;
}

/** The highlighted leaves that have a character in the span, in order. */
export function* highlightsIn(tree: EditorTree, span: Span): Generator<Highlight> {
  for (const leaf of leavesIn(tree, span)) {
    const type = highlightOf(leaf, tree.text);
    if (type) yield { start: leaf.start, end: leaf.end, type };
  }
}

/** Whether a cursor at this offset is inside a string, or in a comment or at its end. */
export function isInProse(tree: EditorTree, offset: number): boolean {
  const { highlight, end } = tree.nodeAt(offset - 1);
  return offset > 0 && (highlight === "comment" || (highlight === "string" && offset < end));
}
