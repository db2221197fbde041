import type { TreeNode } from "../runtime/tree/nodes.js";
import type { Gap } from "./navigate.js";

const BRACKETS = "()[]{}";

/** The bracket that a token is. A character that a class matched, or one of a string, is none. */
export function bracketOf(node: TreeNode | Gap): string | undefined {
  if (node.kind !== "token" || node.end - node.start !== 1 || node.type === "text") return undefined;
  return BRACKETS.includes(node.text) && node.highlight !== "string" ? node.text : undefined;
}

/** For each bracket among siblings that has a partner there, that partner. */
export function pairBrackets(siblings: readonly (TreeNode | Gap)[]): Map<TreeNode, TreeNode> {
  const partners = new Map<TreeNode, TreeNode>();
  const open: TreeNode[] = [];
  for (const node of siblings) {
    if (node.kind === "missing" && closes(node.type, open.at(-1))) open.pop();
    if (node.kind !== "token" || !bracketOf(node)) continue;
    if (BRACKETS.indexOf(node.text) % 2 === 0) open.push(node);
    else if (closes(node.text, open.at(-1))) {
      const opener = open.pop()!;
      partners.set(opener, node).set(node, opener);
    }
  }
  return partners;
}

function closes(text: string, opener: TreeNode | undefined): boolean {
  return opener !== undefined && BRACKETS[BRACKETS.indexOf(opener.text) + 1] === text;
}
