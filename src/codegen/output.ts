import { analyse, type Analysis } from "../analysis/facts.js";
import { Trait } from "../analysis/traits.js";
import type { Builtin } from "../ir/code.js";
import type { Grammar } from "../ir/grammar.js";
import type { Settings } from "../ir/options.js";
import { descendants } from "../ir/traverse.js";
import type { Unit } from "../resolve/unit.js";
import type { TypeCuts } from "../types/type-cycles.js";
import type { ValueTypes } from "../types/value-types.js";
import { Fragments } from "./assembly/fragments.js";
import { Table } from "./explainer/table.js";
import { TypeText } from "./grammar-code/type-text.js";
import { UserCode } from "./grammar-code/user-code.js";
import { UserNames } from "./grammar-code/user-names.js";
import { NamePool } from "./names.js";

/** All that the generator is given. */
export interface Program {
  /** The root first. */
  units: Unit[];
  settings: Settings;
  /** The root file's rules, by the names written there. */
  named: ReadonlyMap<string, string>;
  /** Not for a Peggy file. */
  types: { values: ValueTypes; cuts: TypeCuts } | null;
  /** For the explainer. */
  lowered: Grammar;
  /** For the compiled code, before and after the optimizer. */
  plain: Grammar;
  optimized: Grammar;
}

/** A module-level variable that each run of the parser sets afresh, and restores afterwards. */
export interface Register {
  name: string;
  type: string;
  initial: string;
}

/** What the parts of one generated module share. */
export class Output {
  readonly settings: Settings;
  readonly analysis: Analysis;
  readonly fragments = new Fragments();
  readonly userNames: UserNames;
  /** For top-level names. */
  readonly pool: NamePool;
  readonly userCode: UserCode;
  readonly types: TypeText | null;
  readonly table: Table;
  readonly input: string;
  /** Whether an action may assign to `input` in the middle of a parse. */
  readonly mayReplaceInput: boolean;
  readonly streams: boolean;
  readonly hasState: boolean;
  /** Whether reuse must be kept from showing, because nobody has vouched for it. */
  readonly tracksMutations: boolean;
  readonly registers = new Map<string, Register>();
  /** Each initializer, and its name. */
  readonly constants = new Map<string, string>();
  readonly #functions = new Map<string, string>();

  constructor({ units, settings, types, lowered, optimized }: Program) {
    this.settings = settings;
    this.analysis = analyse(optimized);
    this.userNames = new UserNames(units);
    this.pool = new NamePool((name) => this.userNames.mentioned.has(name) || this.userNames.declared.has(name));
    this.input = this.builtin("input");
    this.streams = settings.extras.includes("stream");
    this.hasState = units.some(({ syntax }) => syntax.state);
    this.userCode = new UserCode(this, units);
    this.types = types && new TypeText(this, types.values, types.cuts);
    this.table = new Table(lowered, settings.extras.includes("trace"), (code) => this.userCode.callee(code));
    const rules = [...optimized.rules.values()];
    this.mayReplaceInput = rules.some(({ body }) =>
      descendants(body).some(
        (node) => "code" in node && node.code.facts.effects && node.code.facts.builtins.has("input"),
      ),
    );
    this.tracksMutations =
      optimized.dialect === "peggy" &&
      !optimized.trustsReuse &&
      rules.some(({ reuse, valued }) => valued && reuse && reuse.mode !== "always");
    this.tracksMutations &&= rules.some(({ name }) => this.analysis.ofRule(name).traits & Trait.mutates);
  }

  /** The name under which the module declares a builtin. */
  builtin(name: Builtin): string {
    return this.userNames.nameOfBuiltin(name);
  }

  functionOf(rule: string): string {
    if (!this.#functions.has(rule)) this.#functions.set(rule, this.pool.fresh("parse$", rule));
    return this.#functions.get(rule)!;
  }

  constant(hint: string, initializer: string): string {
    if (!this.constants.has(initializer)) this.constants.set(initializer, this.pool.fresh(hint));
    return this.constants.get(initializer)!;
  }

  readonly tableFor = (gaps: number[]): string => this.constant("$set", `memberTable([${gaps.join(", ")}])`);

  register(prefix: string, owner: string, type: string, initial: string): string {
    const key = prefix + owner;
    if (!this.registers.has(key)) this.registers.set(key, { name: this.pool.fresh(prefix, owner), type, initial });
    return this.registers.get(key)!.name;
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
