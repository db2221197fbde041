import { typescriptLanguage } from "@codemirror/lang-javascript";
import { foldInside, foldNodeProp, LRLanguage, StreamLanguage } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { parser as json } from "@lezer/json";
import { folding, viewing } from "../editors/setup.js";

const TRACE_TOKENS: [pattern: RegExp, style: string | null][] = [
  [/^"(?:[^"\\]|\\.)*"/, "string"],
  [/^(?:\d+:\d+(?:-\d+:\d+)?|\(reused\)|\(\d+\))/, "comment"],
  [/^failed\b/, "invalid"],
  [/^matched\b/, null],
  [/^[^\s"]+/, "variableName.function"],
];

const traceLanguage = StreamLanguage.define({
  token(stream) {
    const token = TRACE_TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token?.[1] ?? null;
  },
});

const valueLanguage = LRLanguage.define({
  parser: json.configure({ props: [foldNodeProp.add({ "Object Array": foldInside })] }),
});

const EXTENSIONS = {
  value: [viewing("Value"), valueLanguage, folding, EditorView.lineWrapping],
  trace: [viewing("Trace"), traceLanguage],
  code: [viewing("Generated code"), typescriptLanguage, lineNumbers(), folding],
} satisfies Record<string, Extension>;

/** Text that can be read and copied. Only the part in view is laid out. */
export class TextView {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, kind: keyof typeof EXTENSIONS) {
    this.#view = new EditorView({ parent, extensions: [EXTENSIONS[kind], EditorState.readOnly.of(true)] });
  }

  /** It keeps the start that has not changed, and so its place and folds there. */
  show(text: string): void {
    const old = this.#view.state.doc.toString();
    let from = 0;
    while (from < old.length && old[from] === text[from]) from++;
    this.#view.dispatch({ changes: { from, to: old.length, insert: text.slice(from) } });
  }
}
