/** What can be folded. No grammar says so, so it is read off the shape of the tree. */
import type { TreeNode } from "../runtime/tree/nodes.js";
import { bracketOf, pairBrackets } from "./brackets.js";
import { isLiteral } from "./highlights.js";
import { childrenOf, firstTokenIn, lastTokenIn, trimmed } from "./navigate.js";
import type { EditorTree, Span } from "./parser.js";

/** A chain of operators may nest thousands of nodes that start on one line. */
const MAX_ANCESTORS = 100;

/**
 * The text to hide when a line is folded: the rest of a comment or a token, the inside of brackets, or the rest of the
 * innermost node that starts on the line. A closing bracket or keyword stays visible. `line` is without its line break.
 */
export function foldAt(tree: EditorTree, line: Span): Span | undefined {
  if (line.end >= tree.text.length) return undefined;
  const end = endOfLeaf(tree, line) ?? endOfConstruct(tree, line);
  if (end === undefined) return undefined;
  const hidden = trimmed(tree.text, { start: line.end, end });
  return hidden.start < hidden.end ? { start: line.end, end } : undefined;
}

export interface Fold extends Span {
  isComment?: true;
}

/** The folds of all lines, and one for each run of lines that hold only a comment. */
export function foldsIn(tree: EditorTree): Fold[] {
  const folds: Fold[] = [];
  let run: Fold | undefined;
  for (const { 0: text, index: start } of tree.text.matchAll(/(?<![^\r\n])[^\r\n]+/g)) {
    const line = { start, end: start + text.length };
    const fold = foldAt(tree, line);
    if (fold) folds.push(tree.nodeAt(line.end).kind === "comment" ? { ...fold, isComment: true } : fold);

    if (!isCommentLine(tree, line)) run = undefined;
    else if (!run || !/^(?:\r\n?|\n)$/.test(tree.text.slice(run.end, start))) run = { ...line, isComment: true };
    else {
      if (folds.at(-1) !== run) folds.push(run);
      run.end = line.end;
    }
  }
  return folds;
}

function isCommentLine(tree: EditorTree, line: Span): boolean {
  const { start, end } = trimmed(tree.text, line);
  const leaf = tree.nodeAt(start);
  return leaf.kind === "comment" && leaf.start === start && trimmed(tree.text, leaf).end === end;
}

function endOfLeaf(tree: EditorTree, line: Span): number | undefined {
  const leaf = tree.nodeAt(line.end);
  if (leaf.kind !== "comment" && leaf.kind !== "token") return undefined;
  const { start, end } = trimmed(tree.text, leaf);
  return line.start <= start && start < line.end && end > line.end ? end : undefined;
}

function endOfConstruct(tree: EditorTree, line: Span): number | undefined {
  const last = lastTokenIn(tree, line);
  if (!last?.parent || last.start < line.start) return undefined;
  const partner = bracketOf(last) ? pairBrackets(childrenOf(tree, last.parent)).get(last) : undefined;
  if (partner && partner.start > line.end) return partner.start;

  let listEnd = -1;
  for (const node of ancestorsOf(last)) {
    if (!startsOn(tree, node, line)) break;
    const final = lastTokenIn(tree, node)!;
    if (final.start < line.end || final.end === listEnd) continue;
    if (isCloser(tree, final, node)) return final.start;
    // The first line of a list is no heading for the rest of it, and nor is the first line of the text.
    if (isList(tree, node) || (isWhole(tree, node) && !isIndentedBelow(tree, line))) listEnd = final.end;
    else return closerAfter(tree, node, line)?.start ?? trimmed(tree.text, final).end;
  }
  return undefined;
}

function ancestorsOf(leaf: TreeNode): TreeNode[] {
  const found: TreeNode[] = [];
  for (let node = leaf.parent; node && found.length < MAX_ANCESTORS; node = node.parent) found.push(node);
  return found;
}

function startsOn(tree: EditorTree, node: TreeNode, line: Span): boolean {
  return (firstTokenIn(tree, node)?.end ?? -1) > line.start;
}

/** Whether a token is the node's own closing bracket, or a literal of its own that starts a line, such as `end`. */
function isCloser(tree: EditorTree, token: TreeNode, node: TreeNode): boolean {
  const { text } = tree;
  for (let inner = token.parent; inner && inner !== node; inner = inner.parent)
    if (firstTokenIn(tree, inner) !== token) return false;
  if (bracketOf(token)) return true;
  let before = token.start - 1;
  while (text[before] === " " || text[before] === "\t") before--;
  return isLiteral(token, text) && (text[before] === "\n" || text[before] === "\r");
}

/** The token after the node, if it closes an outer node of the same line: the `end` after the only clause of an `if`. */
function closerAfter(tree: EditorTree, node: TreeNode, line: Span): TreeNode | undefined {
  const next = firstTokenIn(tree, { start: node.end, end: tree.text.length });
  let outer = node.parent;
  while (next && outer && outer.end < next.end) outer = outer.parent;
  if (!next || !outer || !startsOn(tree, outer, line)) return undefined;
  return lastTokenIn(tree, outer) === next && isCloser(tree, next, outer) ? next : undefined;
}

/** Whether the node starts with a rule whose type soon comes again. */
function isList(tree: EditorTree, node: TreeNode): boolean {
  const parts: TreeNode[] = [];
  for (const child of childrenOf(tree, node)) {
    if (child.kind === "gap" || parts.length === 4) break;
    if (firstTokenIn(tree, child)) parts.push(child);
  }
  const [first, ...others] = parts;
  return first?.kind === "rule" && others.some(({ type }) => type === first.type);
}

function isWhole(tree: EditorTree, { start, end }: Span): boolean {
  return !lastTokenIn(tree, { start: 0, end: start }) && !firstTokenIn(tree, { start: end, end: tree.text.length });
}

function isIndentedBelow({ text }: EditorTree, line: Span): boolean {
  const next = trimmed(text, { start: line.end, end: text.length }).start;
  return next - text.lastIndexOf("\n", next) - 1 > trimmed(text, line).start - line.start;
}
