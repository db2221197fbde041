/** One run of a parser on one input. This is the only place where the grammar's code runs. */
import { Instance } from "../../core/evaluate.js";
import type { Environment, ScriptFunction } from "../../core/host.js";
import type { ParseOptions, Parser } from "../../core/parser.js";
import { highlightsIn } from "../../editor/highlights.js";
import type { EditorTree, TreeError } from "../../editor/parser.js";
import { messageOf, problemsOf, type Problem } from "../../editor/problems.js";
import { jsonPieces } from "../../tools/json.js";
import { NotationFault, readNotation, spanInText, type ParserInput } from "../../tools/notation.js";
import { outlineNodes } from "../../tools/outline.js";
import { traceTree } from "../../tools/trace.js";
import { LIMITS, noModules, type Excerpt, type Result, type Row, type Script } from "./protocol.js";
import { SCRIPT_NAME } from "./thrown.js";

function refuse(specifier: string): never {
  throw new Error(noModules(specifier));
}

const NO_MODULES: Environment = {
  meta: {},
  import: async (specifier) => refuse(specifier),
  importSync: refuse,
  require: refuse,
};

export class Steps {
  readonly #script: Script;
  readonly #text: string;
  readonly #options: ParseOptions;
  #start!: ScriptFunction;
  #parser!: Parser<unknown, ParserInput>;
  #tree!: EditorTree;

  constructor(script: Script, text: string) {
    this.#script = script;
    this.#text = text;
    this.#options = script.start === null ? {} : { startRule: script.start };
  }

  compile(): Result<"compile"> {
    const { parameters, text } = this.#script;
    this.#start = new Function(...parameters, `${text}\n//# sourceURL=${SCRIPT_NAME}`) as ScriptFunction;
    return null;
  }

  async load(): Promise<Result<"load">> {
    const script = { text: this.#script.text, regions: [] };
    const module = { script, start: this.#start, imports: [], topLevelAwait: undefined };
    this.#parser = (await new Instance(module, NO_MODULES).run()) as Parser<unknown, ParserInput>;
    return null;
  }

  parse(): Result<"parse"> {
    const input = readNotation(this.#text, this.#script.kind);
    if (input instanceof NotationFault) return { value: null, errors: bounded([input]) };
    const outcome = this.#parser.tryParse(input, { ...this.#options });
    if (outcome.ok) return { value: printed(outcome.value), errors: [] };
    const errors = bounded(outcome.errors.slice(0, LIMITS.errors).map(problemOf));
    const inText = spanInText(this.#text, this.#script.kind);
    return {
      value: outcome.value !== undefined ? printed(outcome.value) : null,
      errors: errors.map((error) => ({ ...error, ...inText(error) })),
    };
  }

  highlight(): Result<"highlight"> {
    const tree = (this.#tree = this.#parser.parseTree(this.#text, { ...this.#options }));
    const highlights = take(highlightsIn(tree, { start: 0, end: tree.text.length }), LIMITS.highlights);
    return { highlights, errors: bounded(problemsOf(tree)) };
  }

  tree(): Result<"tree"> {
    const nodes = take(outlineNodes(this.#tree.root), LIMITS.nodes + 1);
    const rows = nodes.slice(0, LIMITS.nodes).map(([{ kind, type, start, end }, depth]) => {
      return { depth, kind: kind as Row["kind"], type: type.slice(0, LIMITS.name), start, end };
    });
    return { rows, isCut: nodes.length > rows.length };
  }

  trace(): Result<"trace"> {
    let text = "";
    const input = readNotation(this.#text, this.#script.kind);
    if (input instanceof NotationFault) return { text, isCut: false };
    const write = (line: string): void => {
      if (text.length + line.length >= LIMITS.text) throw FULL;
      text += `${line}\n`;
    };
    try {
      this.#parser.tryParse(input, { ...this.#options, tracer: traceTree(write, { input }) });
      return { text, isCut: false };
    } catch (thrown) {
      if (thrown === FULL) return { text, isCut: true };
      throw thrown;
    }
  }
}

/** Thrown from the tracer, which has no other way to end the trace. */
const FULL = Symbol("The trace is full.");

/** As `fex run` prints it, except that an action which forgot to return does not pass for `null`. */
function printed(value: unknown): Excerpt {
  if (value === undefined) return { text: "undefined", isCut: false };
  let text = "";
  for (const piece of jsonPieces(value, "indented")) {
    if ((text += piece).length > LIMITS.text) return { text: text.slice(0, LIMITS.text), isCut: true };
  }
  return { text, isCut: false };
}

/** A Peggy action may give anything as a location. */
function problemOf(error: TreeError): Problem {
  return { start: error.location?.start?.offset, end: error.location?.end?.offset, message: messageOf(error) };
}

function bounded(problems: Problem[]): Problem[] {
  const offset = (given: number): number => (Number.isSafeInteger(given) && given > 0 ? given : 0);
  return problems.slice(0, LIMITS.errors).map(({ start, end, message }) => {
    return { start: offset(start), end: offset(end), message: message.slice(0, LIMITS.message) };
  });
}

function take<Item>(items: Iterable<Item>, most: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) === most) break;
  return taken;
}
