/** Holds the state, and keeps the editors, the controls and the views in step with it. */
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { Compartment, Prec, type Extension } from "@codemirror/state";
import { keymap, placeholder } from "@codemirror/view";
import { dialectOf } from "../../ir/dialect.js";
import { withLineEnds } from "../line-ends.js";
import { normalized, type GrammarFile, type State } from "../state.js";
import { Compilation } from "./compilation.js";
import { Compiler, projectOf } from "./compiler.js";
import { byId, setText } from "./dom.js";
import { Editor } from "./editors/editor.js";
import { grammarHelp } from "./editors/grammar-help.js";
import { grammarLanguage } from "./editors/grammar-language.js";
import { inputHighlights } from "./editors/input-highlights.js";
import { editing, folding } from "./editors/setup.js";
import { Refresh, type Page } from "./refresh.js";
import { Sandbox } from "./sandbox.js";
import { Output } from "./views/output.js";
import { listenToTabs, showTab } from "./views/tabs.js";

/** How long typing must pause before the page follows it, in milliseconds. */
const PAUSE = { grammar: 200, input: 60 };

/** The grammar's tree is made on the page's own thread, so a link with a longer text could hold it up for minutes. */
const LONGEST_HIGHLIGHTED = 300_000;

export class Playground {
  readonly #compiler = new Compiler();
  readonly #help = grammarHelp(() => projectOf(this.#state));
  readonly #language = new Compartment();
  readonly #dialect = byId<HTMLSelectElement>("dialect");
  readonly #start = byId<HTMLSelectElement>("start");
  readonly #lineEnd = byId<HTMLSelectElement>("line-end");
  readonly #page: Page = {
    grammar: new Editor("grammar"),
    input: new Editor("input"),
    output: new Output((span) => {
      this.#page.input.select(withLineEnds(this.#state.input, this.#state.lineEnd).inEditor(span));
    }),
    sandbox: new Sandbox(),
    showStarts: (starts) => this.#showStarts(starts),
  };
  readonly #onChange: () => void;
  #state!: State;
  #compilation: Compilation | undefined;
  #refresh = new AbortController();

  /** `onChange` hears of what the user changes, and not of `open`. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
    listenToTabs((view) => this.#change({ view }));
    this.#start.onchange = () => this.#change({ start: this.#start.selectedIndex > 0 ? this.#start.value : null });
    this.#lineEnd.onchange = () => this.#change({ lineEnd: this.#lineEnd.value === "crlf" ? "\r\n" : "\n" });
    this.#dialect.onchange = () => {
      this.#changeGrammar({ name: `${this.#state.files[0].name.replace(/\.\w+$/, "")}.${this.#dialect.value}` });
      this.#page.grammar.view.dispatch({ effects: this.#language.reconfigure(this.#languageOfGrammar()) });
    };
  }

  get state(): State {
    return this.#state;
  }

  open(state: State): void {
    const [root, ...others] = state.files;
    const [text, input] = [normalized(root.text).replace(/^\uFEFF/, ""), normalized(state.input)];
    this.#show({ ...state, files: [{ ...root, text }, ...others], input }, 0);
    this.#page.grammar.open(text, [
      editing("Grammar", (edited) => this.#changeGrammar({ text: edited })),
      this.#language.of(this.#languageOfGrammar()),
      this.#help,
      folding,
      closeBrackets(),
      Prec.high(keymap.of(closeBracketsKeymap)),
      placeholder('Write a grammar, such as: List = %int|.., ","|'),
    ]);
    this.#page.input.open(input, [
      editing("Input", (edited) => this.#change({ input: edited }, PAUSE.input)),
      inputHighlights,
      placeholder("Type text for the grammar to parse"),
    ]);
  }

  #isPeggy(): boolean {
    return dialectOf(this.#state.files[0].name).peggySyntax;
  }

  #languageOfGrammar(): Extension {
    return this.#state.files[0].text.length > LONGEST_HIGHLIGHTED ? [] : grammarLanguage(this.#isPeggy());
  }

  #changeGrammar(change: Partial<GrammarFile>): void {
    const [root, ...others] = this.#state.files;
    this.#change({ files: [{ ...root, ...change }, ...others] }, PAUSE.grammar);
  }

  #change(change: Partial<State>, pause = 0): void {
    this.#show({ ...this.#state, ...change }, pause);
    this.#onChange();
  }

  #show(state: State, pause: number): void {
    if (!this.#compilation || state.files !== this.#state.files || state.start !== this.#state.start) {
      this.#compilation?.cancel();
      this.#compilation = new Compilation(this.#compiler, projectOf(state));
    }
    this.#state = state;
    document.title = `${state.files[0].name} · fex playground`;
    setText(byId("file-name"), state.files[0].name);
    this.#dialect.value = this.#isPeggy() ? "peggy" : "fex";
    this.#lineEnd.value = state.lineEnd === "\n" ? "lf" : "crlf";
    showTab(state.view);
    this.#refreshAfter(pause, this.#compilation);
  }

  #refreshAfter(pause: number, compilation: Compilation): void {
    this.#refresh.abort();
    const refresh = (this.#refresh = new AbortController());
    this.#page.output.begin();
    setTimeout(async () => {
      if (refresh.signal.aborted) return;
      try {
        await new Refresh(this.#page, this.#state, compilation, refresh.signal).run();
      } catch (error) {
        if (!refresh.signal.aborted) this.#page.output.withhold(this.#state.view, (error as Error).message);
      }
      // This ends the sandbox's worker.
      refresh.abort();
    }, pause);
  }

  #showStarts(starts: string[]): void {
    const options = [...this.#start.options];
    if (starts.join() !== options.map(({ value }) => value).join())
      this.#start.replaceChildren(...starts.map((name) => new Option(name)));
    this.#start.selectedIndex = Math.max(0, starts.indexOf(this.#state.start ?? ""));
  }
}
