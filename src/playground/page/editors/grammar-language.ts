/** Highlighting and folding for grammars, from the tree of grammar/fex.fex. */
import type { Extension, Range } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet } from "@codemirror/view";
import { parseTree } from "../../../../generated/tree-reader.js";
import { language, treeOf } from "../../../editor/codemirror/index.js";
import { codeHighlights, isCode } from "../../../editor/grammar/code-tokens.js";
import { leavesIn } from "../../../editor/navigate.js";
import { classOf } from "./setup.js";

const LANGUAGE_DATA = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["(", "[", "{", "'", '"', "`"] },
};

function highlightCode({ state, viewport }: EditorView): DecorationSet {
  const marks: Range<Decoration>[] = [];
  for (const leaf of leavesIn(treeOf(state)!, { start: viewport.from, end: viewport.to })) {
    if (!isCode(leaf)) continue;
    for (const { start, end, type } of codeHighlights(leaf.text, leaf.start)) {
      const name = classOf(type);
      if (name && end > viewport.from && start < viewport.to)
        marks.push(Decoration.mark({ class: name }).range(start, end));
    }
  }
  return Decoration.set(marks);
}

const codeMarks = ViewPlugin.define(
  (view) => ({
    marks: highlightCode(view),
    update({ startState, state, viewportChanged }) {
      if (viewportChanged || treeOf(startState) !== treeOf(state)) this.marks = highlightCode(view);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** Without the errors of the tree, since the compiler knows more. */
export function grammarLanguage(peggy: boolean): Extension {
  return [language({ parseTree }, { parseOptions: { peggy }, languageData: LANGUAGE_DATA }).language, codeMarks];
}
