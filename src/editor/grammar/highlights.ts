import type { TreeNode } from "../../runtime/tree/nodes.js";
import { highlightOf, type Highlight } from "../highlights.js";
import { leavesIn } from "../navigate.js";
import { codeHighlights, isCode } from "./code-tokens.js";
import type { GrammarDocument } from "./document.js";
import { occurrencesIn } from "./occurrences.js";

const OF_NAMES = { rule: "function", parameter: "typeParameter", label: "variable", namespace: "namespace" };

/** The token types of a whole grammar, its code included. They are in order, and do not overlap. */
export function grammarHighlights(document: GrammarDocument): Highlight[] {
  const { text } = document.file;
  const names = occurrencesIn(document).flatMap(({ kind, place: { start, end } }) =>
    kind === "library" ? [] : { start, end, type: OF_NAMES[kind] },
  );
  const leaves = [...leavesIn(document.tree, { start: 0, end: text.length })].flatMap((leaf) => ofLeaf(leaf, text));
  // The sort is stable, so a name that has been resolved takes the place of a leaf that starts with it.
  const found: Highlight[] = [];
  for (const each of [...names, ...leaves].sort((a, b) => a.start - b.start))
    if (each.start >= (found.at(-1)?.end ?? 0)) found.push(each);
  return found;
}

function ofLeaf(leaf: TreeNode, text: string): Highlight[] {
  const { type, start, end, parent } = leaf;
  if (isCode(leaf)) return [...codeHighlights(leaf.text, start)];
  const highlight = type === "Name" && parent?.type === "NodeTail" ? "type" : highlightOf(leaf, text);
  return highlight ? [{ start, end, type: highlight }] : [];
}
