import { isVariableName, words } from "../../code/words.js";
import type { Rule } from "../../ir/grammar.js";
import { PLAIN_SHAPE, type NodeShape } from "../../ir/nodes.js";
import { isOnlyNamed, kindsOf, type NodeKind } from "../../types/node-kinds.js";
import { membersOfType, type NodeType, type RuleType, type ValueTypes } from "../../types/value-types.js";
import type { ModuleScope } from "../module-scope.js";
import { isPlainName } from "../names.js";

/** TypeScript's own types, and those that a parser shows its users. */
const TAKEN = words(`
  any as bigint boolean infer intrinsic keyof never number object readonly string symbol undefined unique unknown globalThis
  ErrorNode Node Nodes ParseError ParseOptions Rules SourceLocation StartRules SyntaxError SyntaxNode SyntaxTree Visitor
`);

export interface NamedKind extends NodeKind {
  alias: string;
  /** The rules whose value is just one variant, which then has that rule's name. */
  owners: Map<number, Rule>;
  /** The type whose members are the variants that have no name. */
  table?: string;
}

/**
 * An editor and `tsc` show a type by the name of its alias, so each gets the name that the author gave the node or the
 * rule. The runtime's names and the globals make way for it.
 */
export class TypeNames {
  readonly given = new Set<string>();
  readonly kinds = new Map<string, NamedKind>();
  readonly rules: Map<Rule, string> = new Map();
  /** The variant of a node that a rule's name stands for. */
  readonly ownedBy: Map<Rule, NodeType> = new Map();
  readonly #errors = new Map<string, string | null>();
  readonly #scope: ModuleScope;

  /** A node comes before a rule of the same name, which mostly gives just that node. `shape` is the root's. */
  constructor(scope: ModuleScope, values: ValueTypes, isCut: (reference: RuleType) => boolean, shape: NodeShape) {
    this.#scope = scope;
    const kinds = [...kindsOf(values, isCut)];
    const freeFirst = kinds.toSorted(([a], [b]) => Number(this.#isFree(b)) - Number(this.#isFree(a)));
    const aliases = new Map(freeFirst.map(([name]) => [name, this.#take(name, "Node")]));
    for (const [name, kind] of kinds) this.kinds.set(name, { ...kind, alias: aliases.get(name)!, owners: new Map() });
    for (const rule of values.grammar.rules.values())
      if (rule.origin === "rule" && this.#isFree(rule.name)) this.#nameRule(rule, values);

    const key = JSON.stringify(shape);
    if (key === JSON.stringify(PLAIN_SHAPE)) this.#errors.set(key, null);
    else if (!scope.userNames.declared.has("ErrorNode")) {
      this.given.add("ErrorNode");
      this.#errors.set(key, "ErrorNode");
    }
  }

  #nameRule(rule: Rule<"surface">, values: ValueTypes): void {
    this.ofRule(rule);
    const [only, other] = rule.type ? [] : membersOfType(values.ofRule(rule));
    if (only?.kind !== "node" || only.name === null || other) return;
    const kind = this.kinds.get(only.name)!;
    const index = kind.indices.get(only)!;
    if (kind.owners.has(index) || isOnlyNamed(kind, index)) return;
    kind.owners.set(index, rule);
    this.ownedBy.set(rule, only);
  }

  ofRule(rule: Rule): string {
    if (!this.rules.has(rule)) this.rules.set(rule, this.#take(rule.name.replace(/'\d+$/, ""), "Rule"));
    return this.rules.get(rule)!;
  }

  /** `null` where the runtime's `ErrorNode` fits. */
  ofError(shape: NodeShape): string | null {
    const key = JSON.stringify(shape);
    if (!this.#errors.has(key)) this.#errors.set(key, this.#take("ErrorNode", "Imported"));
    return this.#errors.get(key) ?? null;
  }

  #isFree(name: string): boolean {
    const isOwn = TAKEN.has(name) || name.includes("$") || this.given.has(name);
    return isVariableName(name) && !isOwn && !this.#scope.userNames.meansType(name);
  }

  /** The name itself if that is free, else with the suffix. */
  #take(wanted: string, suffix: string): string {
    const base = wanted
      .replace(/\P{ID_Continue}+/gu, "_")
      .replace(/^_(?=.)|(?<=.)_$/g, "")
      .replace(/^(?=\P{ID_Start})/u, "_");
    let name = this.#isFree(wanted) ? wanted : base;
    for (let count = 1; !this.#isFree(name); count++) name = `${base}${suffix}${count > 1 ? count : ""}`;
    this.given.add(name);
    return name;
  }

  /** As it may stand in the generator's text, where other uses of the same name are renamed. */
  spell(name: string): string {
    return isPlainName(name) ? name : this.#scope.fragments.shared(name);
  }
}
