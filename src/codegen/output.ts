import { analyse, type Analysis } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { guardsMemos, hasParts, isGuarded } from "../ir/grammar.js";
import { codesIn, descendants } from "../ir/traverse.js";
import { shapeIn } from "../resolve/lookup.js";
import { Table } from "./explainer/table.js";
import { CodeLayout } from "./grammar-code/layout.js";
import { TypeText } from "./grammar-code/type-text.js";
import { readingFor } from "./input/index.js";
import type { Reading } from "./input/reading.js";
import { ModuleScope, type Language } from "./module-scope.js";
import type { Program } from "./program.js";

/** What the writers of one generated module share. */
export class Output extends ModuleScope {
  readonly analysis: Analysis<"optimized">;
  readonly code: CodeLayout;
  readonly reading: Reading;
  readonly types: TypeText | null;
  readonly table: Table;
  /** Whether an action may assign to `input` in the middle of a parse. */
  readonly mayReplaceInput: boolean;
  readonly hasParts: boolean;
  /** Whether code that changes a value must invalidate memos. */
  readonly tracksMutations: boolean;
  readonly #functions = new Map<string, string>();

  constructor(program: Program, language: Language) {
    super(program, language);
    const { units, types, lowered, optimized } = program;
    this.analysis = analyse(optimized);
    this.hasParts = hasParts(optimized);
    this.code = new CodeLayout(this, units);
    this.reading = readingFor(this, this.code, program);
    this.types =
      types && language === "ts"
        ? new TypeText(this, this.code, types.values, types.cuts, shapeIn(units[0]!, units[0]!))
        : null;
    this.table = new Table(this, this.reading, lowered, (code) => this.code.callee(code));
    const rules = [...optimized.rules.values()];
    this.mayReplaceInput =
      this.reading.isString &&
      rules.some(({ body }) => codesIn(body).some(({ facts }) => facts.effects && facts.builtins.has("input")));
    this.tracksMutations =
      guardsMemos(optimized) && rules.some(({ memo, valued }) => valued && memo && isGuarded(memo.mode));
    this.tracksMutations &&= rules.some(({ name }) => this.analysis.ofRule(name).traits & Act.mutates);
  }

  functionOf(rule: string): string {
    if (!this.#functions.has(rule)) this.#functions.set(rule, this.pool.fresh("parse$", rule));
    return this.#functions.get(rule)!;
  }

  depthCounter(counter: number): string {
    return this.register("$depth", String(counter), "number", "0");
  }

  /** The registers that a rule sets on its way in and resets on its way out. */
  nestingRegisters(): string[] {
    const rules = [...this.analysis.grammar.rules.values()];
    const nodes = rules.flatMap(({ body }) => descendants(body));
    return [
      ...(nodes.some(({ kind }) => kind === "margin") ? ["$indent"] : []),
      ...(rules.some(({ growth }) => growth) ? ["$seeds"] : []),
      ...new Set(nodes.flatMap((node) => (node.kind === "depth" ? [this.depthCounter(node.counter)] : []))),
    ];
  }
}
