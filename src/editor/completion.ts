/** `complete` reads all the text before the cursor, and stops at an error. So it is given a short text without errors. */
import type { Completion } from "../runtime/extras/completion.js";
import type { TreeNode } from "../runtime/tree/nodes.js";
import { editedText, type TreeEdit } from "../runtime/tree/syntax-tree.js";
import { isInProse } from "./highlights.js";
import { childAt, childrenOf, isFault, nodesIn, trimmed, type Gap } from "./navigate.js";
import type { EditorTree, TreeParser } from "./parser.js";

/** Up to this offset, the text before the cursor is read whole. */
const SHORT_TEXT = 20_000;

/** How many children before the cursor are searched for an item of their list. */
const ITEM_SEARCH = 8;

const WORD_CHARACTER = /\p{ID_Continue}/u;

/** What could be typed at an offset of the tree's text. Nothing for a parser without `complete`. */
export function completionsAt<Options>(
  parser: TreeParser<Options>,
  tree: EditorTree,
  offset: number,
  options?: Options,
): Completion[] {
  const after = (text: string): Completion[] =>
    offersAfter(parser, text, options).map((item) => ({ ...item, start: offset - text.length + item.start }));

  const typed = editedText(tree.text.slice(0, offset), offset > SHORT_TEXT ? cutsBefore(tree, offset) : []);
  const settled = typed.slice(0, wordStart(typed, typed.length));
  const helps = ({ start }: Completion): boolean => start < offset || settled.length === typed.length;
  const found = after(typed);
  if (found.some(helps) || isInProse(tree, offset)) return found;

  const repairs = repairsOf(parser.parseTree(settled, options));
  const mended = repairs.length > 0 ? after(editedText(typed, repairs)) : [];
  return mended.some(helps) ? mended : found;
}

/** Those worth showing. Unless the user has `asked`, that is only what finishes the word at the cursor. */
export function worthOffering(all: readonly Completion[], offset: number, asked: boolean): Completion[] {
  const isTyped = ({ text, start }: Completion): boolean => text.length === offset - start;
  // After a whole word such as `else`, Enter must start a line and not accept `elseif`.
  if (!asked && all.some(isTyped)) return [];
  return all.filter((item) => !isTyped(item) && /\S/.test(item.text) && (asked || item.start < offset));
}

/** A grammar that recovers takes half a word for an error, and so hides the `end` of a block. Before the word, it does not. */
function offersAfter<Options>(parser: TreeParser<Options>, text: string, options?: Options): Completion[] {
  if (!parser.complete) return [];
  const found = parser.complete(text, options);
  const start = wordStart(text, text.length);
  if (start === text.length) return found;
  const isNew = (item: Completion): boolean => !found.some((old) => old.text === item.text && old.start === item.start);
  const earlier = parser.complete(text.slice(0, start), options);
  return [...found, ...earlier.filter((item) => item.text.startsWith(text.slice(item.start)) && isNew(item))];
}

/** The start of the word that ends at `offset`. */
export function wordStart(text: string, offset: number): number {
  while (WORD_CHARACTER.test(text.charAt(offset - 1))) offset--;
  return offset;
}

/** Takes the middle out of each long list before `offset`. */
function cutsBefore(tree: EditorTree, offset: number): TreeEdit[] {
  const cuts: TreeEdit[] = [];
  for (let node, pending: TreeNode[] = [tree.root]; (node = pending.pop());) {
    if (node.start >= offset || node.end - node.start <= SHORT_TEXT) continue;
    const children = childrenOf(tree, node);
    const cut = cutIn(tree, node, children, offset);
    if (cut) cuts.push(cut);
    for (const child of children) {
      if (child.kind !== "gap") {
        if (!cut || child.end <= cut.start || child.start >= cut.end) pending.push(child);
      } else if (child.start < offset && offset <= child.end) pending.push(childAt(tree, node, offset - 1));
    }
  }
  return cuts.sort((a, b) => a.start - b.start);
}

/** From an item near the start of a list to one of the same type near `offset`, so that what is left is still a list. */
function cutIn(
  tree: EditorTree,
  list: TreeNode,
  children: readonly (TreeNode | Gap)[],
  offset: number,
): TreeEdit | undefined {
  const gap = children.find(({ kind }) => kind === "gap");
  if (!gap) return undefined;
  let end = Math.min(offset, gap.end);
  for (let tries = 0; tries < ITEM_SEARCH && end > gap.start; tries++) {
    const late = childAt(tree, list, end - 1);
    end = late.start;
    if (late.kind !== "rule" && late.kind !== "token") continue;
    const early = children.findLast(
      (child) => child.kind === late.kind && child.type === late.type && child.end <= gap.start,
    );
    if (early) return { start: early.start, end, text: "" };
  }
  return undefined;
}

/** The tree's repairs as edits, without those that only finish the text. */
function repairsOf({ root, text }: EditorTree): TreeEdit[] {
  const { end: textEnd } = trimmed(text, root);
  const nodes = [...nodesIn(root)];
  const faults = nodes.filter(isFault);
  const shortest = shortestSoundTexts(nodes, faults);
  return faults
    .filter(({ start }) => start < textEnd)
    .map(({ kind, type, start, end }) => {
      // A literal is spelled as its type. For anything else, another node of that type stands in.
      const supplied = kind === "missing" ? (shortest.get(type) ?? type) : "";
      const joinsWords = (left: string, right: string): boolean =>
        WORD_CHARACTER.test(left) && WORD_CHARACTER.test(right);
      const [before, after] = [text.charAt(start - 1), text.charAt(end)];
      const lead = joinsWords(before, (supplied || after).charAt(0)) ? " " : "";
      return { start, end, text: lead + supplied + (joinsWords(supplied.slice(-1), after) ? " " : "") };
    });
}

/** For each type, the text of its shortest node without a fault. */
function shortestSoundTexts(nodes: TreeNode[], faults: TreeNode[]): Map<string, string> {
  const faulty = new Set(faults);
  for (const { parent } of faulty) if (parent) faulty.add(parent);
  const shortest = new Map<string, string>();
  for (const node of nodes)
    if (!faulty.has(node) && node.end - node.start < (shortest.get(node.type)?.length ?? Infinity))
      shortest.set(node.type, node.text);
  return shortest;
}
