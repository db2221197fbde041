/** The input's highlights come from the sandbox. Until the next ones arrive, they move with the edits. */
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Highlight } from "../../../editor/highlights.js";
import type { Editor } from "./editor.js";
import { classOf } from "./setup.js";

const replace = StateEffect.define<DecorationSet>();

export const inputHighlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function showHighlights(editor: Editor, highlights: readonly Highlight[]): void {
  let reached = 0;
  const marks = highlights.flatMap((highlight) => {
    const { from, to } = editor.within(highlight);
    const name = classOf(highlight.type);
    // Only forged highlights overlap, and they would nest without bound.
    if (!name || from === to || from < reached) return [];
    reached = to;
    return Decoration.mark({ class: name }).range(from, to);
  });
  editor.view.dispatch({ effects: replace.of(Decoration.set(marks)) });
}
