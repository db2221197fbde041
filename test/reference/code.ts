/** Runs a grammar's code. */
import { transformSync } from "esbuild";
import type { Span } from "../../src/ir/source.js";
import { quoteForMessage } from "../../src/runtime/errors/expectation.js";
import { RESERVED_WORDS } from "../../src/code/words.js";
import type { GrammarFile } from "./grammar.js";
import { Raised, type Cursor, type Scope } from "./model.js";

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

export function positionAt(input: string, offset: number) {
  const lines = input.slice(0, offset).split(input[offset] === "\n" ? /\r\n|\n|\r(?!$)/ : /\r\n|\n|\r/);
  return { offset, line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** The code of one parse. */
export class CodeRunner {
  readonly initialState: Cursor["state"];
  readonly #evaluators = new Map<GrammarFile, (code: string) => (...values: unknown[]) => unknown>();
  #span: Span = { start: 0, end: 0 };
  #cursor: Cursor = { offset: 0, state: {}, recovered: [], comments: [] };

  constructor(files: readonly GrammarFile[], input: string, options: object) {
    const helpers = this.#helpers(input, options);
    for (const file of files) {
      const blocks = [file.syntax.moduleCode, file.syntax.perParseCode].map((block) => stripTypes(block?.text ?? ""));
      const start = new Function(...Object.keys(helpers), `${blocks.join("\n")}\nreturn ($code) => eval($code);`);
      this.#evaluators.set(file, start(...Object.values(helpers)));
    }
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

  #helpers(input: string, options: object) {
    const text = () => input.slice(this.#span.start, this.#span.end);
    const location = () => ({
      source: undefined,
      start: positionAt(input, this.#span.start),
      end: positionAt(input, this.#span.end),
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
      expected: (what: string) =>
        error(`Expected ${what} but ${text() ? quoteForMessage(text()) : "end of input"} found.`),
      setState: (fields: object) => {
        this.#cursor = { ...this.#cursor, state: { ...this.#cursor.state, ...fields } };
      },
    };
  }
}
