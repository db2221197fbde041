/** Highlighting and folding for grammars, from the tree of grammar/fex.fex. */
import { typescriptLanguage } from "@codemirror/lang-javascript";
import type { Extension, Range } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet } from "@codemirror/view";
import { highlightTree } from "@lezer/highlight";
import { parseTree } from "../../../../generated/tree-reader.js";
import { language, treeOf } from "../../../editor/codemirror/index.js";
import { leavesIn } from "../../../editor/navigate.js";
import { HIGHLIGHTER } from "./setup.js";

/** A block is parsed whole for each keystroke, so a longer one stays plain. */
const LONGEST_CODE = 30_000;

const LANGUAGE_DATA = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["(", "[", "{", "'", '"', "`"] },
};

/** To the grammar's tree, a block of code is one leaf. */
function highlightCode({ state, viewport }: EditorView): DecorationSet {
  const marks: Range<Decoration>[] = [];
  for (const { type, start, end, text } of leavesIn(treeOf(state)!, { start: viewport.from, end: viewport.to })) {
    if (!text.startsWith("{") || type === "{" || end - start > LONGEST_CODE) continue;
    highlightTree(typescriptLanguage.parser.parse(text), HIGHLIGHTER, (from, to, name) => {
      marks.push(Decoration.mark({ class: name }).range(start + from, start + to));
    });
  }
  return Decoration.set(marks);
}

const codeHighlights = ViewPlugin.define(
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
  return [language({ parseTree }, { parseOptions: { peggy }, languageData: LANGUAGE_DATA }).language, codeHighlights];
}
