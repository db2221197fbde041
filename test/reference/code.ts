/** Runs a grammar's code. */
import { transformSync } from "esbuild";
import type { Span } from "../../src/ir/source.js";
import { RESERVED_WORDS } from "../../src/code/words.js";
import { kindOf, type Grammar, type GrammarFile } from "./grammar.js";
import { Raised, type Cursor, type Scope } from "./model.js";
import { Source, type Input } from "./source.js";

const stripped = new Map<string, string>();

function stripTypes(code: string): string {
  if (!stripped.has(code)) {
    const script = code.replace(/^\s*export /gm, "");
    stripped.set(code, isJavaScript(script) ? script : transformSync(script, { loader: "ts" }).code);
  }
  return stripped.get(code)!;
}

/** Most code is, and each call of esbuild waits for another process. `f<T>(x)` would pass for two comparisons. */
function isJavaScript(code: string): boolean {
  try {
    new Function(code);
    return !/<.*>\s*[(`]/s.test(code);
  } catch {
    return false;
  }
}

/** The code of one parse. */
export class CodeRunner {
  readonly initialState: Cursor["state"];
  /** Of the input that the per-parse code has left. */
  readonly source: Source;
  readonly #evaluators = new Map<GrammarFile, (code: string) => (...values: unknown[]) => unknown>();
  #span: Span = { start: 0, end: 0 };
  #cursor: Cursor = { offset: 0, state: {}, recovered: [], comments: [] };

  constructor(grammar: Grammar, input: Input, options: object) {
    const { root, files } = grammar;
    const helpers = this.#helpers(input, options);
    for (const file of files) {
      const blocks = [file.syntax.moduleCode, file.syntax.perParseCode].map((block) => stripTypes(block?.text ?? ""));
      const start = new Function(...Object.keys(helpers), `${blocks.join("\n")}\nreturn ($code) => eval($code);`);
      this.#evaluators.set(file, start(...Object.values(helpers)));
    }
    const [given, fields] = this.#call(root, `return [input, {${root.syntax.input?.fields?.text ?? ""}\n}]`, {});
    this.source = new Source(kindOf(grammar), given, fields);
    const states = files.map((file) => this.#call(file, `return {${file.syntax.state?.text ?? ""}\n}`, {}));
    this.initialState = Object.assign({}, ...states);
  }

  /** Gives the code's value, and the cursor with the state that the code left. */
  run(code: string, scope: Scope, span: Span, cursor: Cursor): { value: unknown; cursor: Cursor } {
    this.#span = span;
    this.#cursor = cursor;
    const state = new Proxy({}, { get: (_, field: string) => this.#cursor.state[field] });
    const readable = Object.entries(scope.labels).filter(([name]) => !RESERVED_WORDS.has(name));
    const value = this.#call(scope.file, code, { state, ...Object.fromEntries(readable) });
    return { value, cursor: this.#cursor };
  }

  #call(file: GrammarFile, code: string, variables: Record<string, unknown>): unknown {
    const source = `(${Object.keys(variables).join(", ")}) => {${stripTypes(code)}\n}`;
    return this.#evaluators.get(file)!(source)(...Object.values(variables));
  }

  #helpers(input: Input, options: object) {
    const text = () => this.source.between(this.#span.start, this.#span.end);
    const found = () => this.source.quoted(this.#span.start, this.#span.end) || null;
    const location = () => ({
      source: undefined,
      start: this.source.positionAt(this.#span.start),
      end: this.source.positionAt(this.#span.end, this.#span.end > this.#span.start),
    });
    const error = (message: string, { start, end } = location(), data?: unknown) => {
      throw new Raised({ message, start: start.offset, end: end.offset, data }, this.#cursor.recovered);
    };
    return {
      input,
      options,
      text,
      location,
      error,
      offset: () => this.#span.start,
      range: () => ({ source: undefined, ...this.#span }),
      expected: (what: string) => error(this.source.message([{ type: "other", description: what }], found())),
      setState: (fields: object) => {
        this.#cursor = { ...this.#cursor, state: { ...this.#cursor.state, ...fields } };
      },
    };
  }
}
