import { setDiagnostics } from "@codemirror/lint";
import { EditorSelection, EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Span } from "../../../editor/parser.js";
import { counted } from "../../../tools/labels.js";
import type { Problem } from "../../problem.js";
import { byId, element, setText } from "../dom.js";

const MOST_LISTED = 100;

/** An editor, with its problems marked in the text, listed below it and counted above it. */
export class Editor {
  readonly view: EditorView;
  readonly #list: HTMLElement;
  readonly #status: HTMLElement;

  constructor(id: "grammar" | "input") {
    this.view = new EditorView({ parent: byId(`${id}-editor`) });
    this.#list = byId(`${id}-problems`);
    this.#status = byId(`${id}-status`);
  }

  /** Starts afresh, with no history to undo. */
  open(doc: string, extensions: Extension): void {
    this.view.setState(EditorState.create({ doc, extensions }));
    this.showProblems([], "");
  }

  select(span: Span): void {
    const { from, to } = this.within(span);
    const effects = EditorView.scrollIntoView(from, { yMargin: 24 });
    this.view.dispatch({ selection: EditorSelection.single(from, to), effects });
  }

  /** A span from the sandbox may be any two numbers. */
  within({ start, end }: Span): { from: number; to: number } {
    const { length } = this.view.state.doc;
    return { from: Math.min(start, length), to: Math.min(Math.max(start, end), length) };
  }

  /** `otherwise` is the status if there are none. */
  showProblems(problems: readonly Problem[], otherwise: string): void {
    const marks = problems.flatMap(({ span, severity, message }) =>
      span ? { ...this.within(span), severity, message } : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, marks));

    const [errors, warnings] = (["error", "warning"] as const).map((kind) =>
      problems.filter(({ severity }) => severity === kind),
    ) as [Problem[], Problem[]];
    this.#list.replaceChildren(...[...errors, ...warnings].slice(0, MOST_LISTED).map((each) => this.#itemOf(each)));
    const counts = [errors, warnings].flatMap((all) => (all[0] ? counted(all.length, all[0].severity) : []));
    setText(this.#status, counts.join(", ") || otherwise);
    this.#status.className = `status ${(errors[0] ?? warnings[0])?.severity ?? "good"}`;
  }

  #itemOf({ severity, message, span, elsewhere }: Problem): HTMLElement {
    const place = span ? this.#placeOf(span) : elsewhere;
    const parts = [
      element("span", { class: "mark", role: "img", "aria-label": severity }),
      ...(place ? [element("span", { class: "place" }, place)] : []),
      element("span", { class: "message" }, message),
    ];
    if (!span) return element("li", { class: severity }, element("div", {}, ...parts));
    const button = element("button", { type: "button" }, ...parts);
    button.onclick = () => {
      this.select(span);
      this.view.focus();
    };
    return element("li", { class: severity }, button);
  }

  #placeOf(span: Span): string {
    const { from } = this.within(span);
    const line = this.view.state.doc.lineAt(from);
    return `${line.number}:${from - line.from + 1}`;
  }
}
