/** From a state to what the page shows of it: check the grammar, build the parser, run it, and fill the view in front. */
import { withLineEnds } from "../line-ends.js";
import { hasErrors, type Problem } from "../problem.js";
import { LIMITS, type Excerpt, type Script } from "../sandbox/protocol.js";
import type { State } from "../state.js";
import type { Compilation } from "./compilation.js";
import type { Editor } from "./editors/editor.js";
import { showHighlights } from "./editors/input-highlights.js";
import { RunError, type Sandbox } from "./sandbox.js";
import type { Output } from "./views/output.js";

export interface Page {
  grammar: Editor;
  input: Editor;
  output: Output;
  sandbox: Sandbox;
  showStarts: (starts: string[]) => void;
}

const GRAMMAR_HAS_ERRORS = "The grammar has errors.";

/** One pass. Once its signal aborts, the state has changed, and the pass shows nothing more. */
export class Refresh {
  readonly #page: Page;
  readonly #state: State;
  readonly #compilation: Compilation;
  readonly #signal: AbortSignal;
  /** Whether the view in front has been dealt with. */
  #isSettled = false;

  constructor(page: Page, state: State, compilation: Compilation, signal: AbortSignal) {
    this.#page = page;
    this.#state = state;
    this.#compilation = compilation;
    this.#signal = signal;
  }

  async run(): Promise<void> {
    const { grammar, input, output } = this.#page;
    const { view } = this.#state;
    const { problems, starts } = await this.#unlessChanged(this.#compilation.get("check"));
    this.#page.showStarts(starts);
    if (hasErrors(problems)) grammar.showProblems(problems, "");
    if (view === "diagram") {
      output.diagram.show(await this.#unlessChanged(this.#compilation.get("diagrams")));
      this.#finish();
    }

    const built = hasErrors(problems) ? { problems: [] } : await this.#unlessChanged(this.#compilation.get("build"));
    if ("problems" in built) {
      grammar.showProblems([...built.problems, ...problems], "");
      input.showProblems([], "");
    } else {
      grammar.showProblems(problems, "Compiled");
    }
    if (view === "code" && !hasErrors(problems)) await this.#showCode();
    if ("problems" in built) return this.#withhold(GRAMMAR_HAS_ERRORS);

    try {
      await this.#parse(built.product);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.#withhold(error.message);
      const { message, frames } = error;
      const problem: Problem =
        frames.length > 0
          ? await this.#unlessChanged(this.#compilation.locate(message, frames))
          : { severity: "error", message };
      grammar.showProblems([problem, ...problems], "");
    }
  }

  async #showCode(): Promise<void> {
    const code = await this.#unlessChanged(this.#compilation.get("code"));
    if ("problems" in code) return this.#withhold(code.problems[0]?.message ?? GRAMMAR_HAS_ERRORS);
    this.#page.output.code.show(code.product);
    this.#finish();
  }

  async #parse(script: Script): Promise<void> {
    const { input, output, sandbox } = this.#page;
    const { view, lineEnd } = this.#state;
    const { text, inEditor } = withLineEnds(this.#state.input, lineEnd);
    const showErrors = (errors: { start: number; end: number; message: string }[]): void =>
      input.showProblems(
        errors.map(({ message, ...span }) => ({ severity: "error", message, span: inEditor(span) })),
        "Parsed",
      );

    const take = await sandbox.start(script, text, this.#signal);
    const { value, errors } = await take("compile")
      .then(() => take("load"))
      .then(() => take("parse"))
      .catch((error: unknown) => {
        if (error instanceof RunError) input.showProblems([], "");
        throw error;
      });
    showErrors(errors);
    if (view === "value" && !value) this.#withhold("The input has errors, so there is no value.");
    if (view === "value" && value) {
      output.value.show(value.text);
      this.#finish(noteOn(value) || (errors.length > 0 ? "The parser recovered from the errors with this value." : ""));
    }
    if (view === "trace") {
      const trace = await take("trace");
      output.trace.show(trace.text);
      this.#finish(noteOn(trace));
    }

    if (script.kind !== "text") return this.#withhold(`A tree needs text, and this grammar reads ${script.kind}.`);
    const tree = await take("highlight");
    showHighlights(input, tree.highlights.map(inEditor));
    // The tree goes on where the parse gave up.
    const later = tree.errors.filter(({ start }) => start > (errors.at(-1)?.end ?? Infinity));
    if (later.length > 0 && !value) showErrors([...errors, ...later]);
    if (view === "tree") {
      const { rows, isCut } = await take("tree");
      output.tree.show(rows, text);
      this.#finish(isCut ? `Only the first ${LIMITS.nodes.toLocaleString("en")} nodes are shown.` : "");
    }
  }

  async #unlessChanged<Value>(promise: Promise<Value>): Promise<Value> {
    const value = await promise;
    this.#signal.throwIfAborted();
    return value;
  }

  #finish(note?: string): void {
    this.#page.output.finish(this.#state.view, note);
    this.#isSettled = true;
  }

  #withhold(note: string): void {
    if (!this.#isSettled) this.#page.output.withhold(this.#state.view, note);
    this.#isSettled = true;
  }
}

function noteOn({ isCut }: Excerpt): string {
  return isCut ? `Only the first ${LIMITS.text.toLocaleString("en")} characters are shown.` : "";
}
