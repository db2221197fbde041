/** What the page's editors have in common. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, foldGutter, foldKeymap, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { TAGS } from "../../../editor/codemirror/node-types.js";

/** The colours are in style.css, for both schemes. */
const HIGHLIGHTER = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier], class: "token-keyword" },
  { tag: tags.string, class: "token-string" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], class: "token-constant" },
  { tag: tags.regexp, class: "token-pattern" },
  { tag: tags.comment, class: "token-comment" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: "token-function" },
  { tag: [tags.propertyName, tags.labelName], class: "token-property" },
  { tag: [tags.typeName, tags.className, tags.namespace, tags.macroName], class: "token-type" },
  { tag: tags.annotation, class: "token-attribute" },
  { tag: tags.operator, class: "token-operator" },
  { tag: tags.invalid, class: "token-invalid" },
]);

/** The class for a token type of the Language Server Protocol. */
export function classOf(tokenType: string): string | null {
  return Object.hasOwn(TAGS, tokenType) ? HIGHLIGHTER.style([TAGS[tokenType]!]) : null;
}

/** Tab is left to the browser, so that it moves the focus on. */
export function viewing(label: string): Extension {
  return [
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    syntaxHighlighting(HIGHLIGHTER),
    highlightSpecialChars(),
    // Unlike the browser's own, this selection shows while the focus is elsewhere.
    drawSelection(),
    keymap.of(defaultKeymap),
  ];
}

export function editing(label: string, onEdit: (text: string) => void): Extension {
  return [
    viewing(label),
    lineNumbers(),
    EditorView.lineWrapping,
    history(),
    bracketMatching(),
    keymap.of([...historyKeymap, ...lintKeymap]),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString())),
  ];
}

export const folding: Extension = [foldGutter({ openText: "▾", closedText: "▸" }), keymap.of(foldKeymap)];
