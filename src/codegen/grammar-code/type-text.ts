/** Writes value types as TypeScript. An alias is declared when something first names it. */
import { components } from "../../analysis/graph.js";
import { ruleNamed, type Rule } from "../../ir/grammar.js";
import type { Code, NodeShape, Variable } from "../../ir/nodes.js";
import { unreachable } from "../../ir/unreachable.js";
import { isOnlyNamed } from "../../types/node-kinds.js";
import type { TypeCuts } from "../../types/type-cycles.js";
import {
  errorNode,
  fieldsOfNode,
  membersOfType,
  rulesIn,
  type NodeType,
  type RuleType,
  type ValueType,
  type ValueTypes,
} from "../../types/value-types.js";
import type { ModuleScope } from "../module-scope.js";
import { propertyKey } from "../names.js";
import { primitive, TOKEN_TYPE } from "../text.js";
import type { CodeLayout } from "./layout.js";
import { TypeNames, type NamedKind } from "./type-names.js";

/** A longer type gets an alias, even if its author has given it no name. */
const LONGEST_SPELLED = 200;

export class TypeText {
  readonly values: ValueTypes;
  readonly names: TypeNames;
  readonly #scope: ModuleScope;
  readonly #layout: CodeLayout;
  readonly #cuts: TypeCuts;
  readonly #declarations = new Map<string, () => string>();
  readonly #spelled = new Map<Rule, string[]>();
  /** The rules without a name of their own whose types would never end if they were spelled out. */
  readonly #recursive = new Set<string>();
  /** An alias may not be a member of itself, so the first rule of such a cycle lists the members of all, for all. */
  readonly #directCycles = new Map<string, string[]>();
  readonly #declaredResults = new Map<Code, Rule>();

  /** `shape` is that of the root's nodes. */
  constructor(scope: ModuleScope, layout: CodeLayout, values: ValueTypes, cuts: TypeCuts, shape: NodeShape) {
    this.#scope = scope;
    this.#layout = layout;
    this.values = values;
    this.#cuts = cuts;
    this.names = new TypeNames(scope, values, (reference) => this.#isCut(reference), shape);
    if (scope.userNames.mentioned.has("ErrorNode") && this.names.given.has("ErrorNode")) this.#ofError(shape);
    this.#findCycles();
    for (const rule of values.grammar.rules.values()) {
      for (const { type } of rule.type ? values.resultsOf(rule) : [])
        if (type.kind === "result") this.#declaredResults.set(type.code, rule);
    }
  }

  #findCycles(): void {
    const { rules } = this.values.grammar;
    const isNamed = (name: string): boolean => this.names.rules.has(rules.get(name)!);
    const order = new Map([...rules.keys()].map((name, index) => [name, index + (isNamed(name) ? 0 : rules.size)]));
    for (const { members, isCycle } of components(rules.keys(), (name) => this.#references(name, membersOfType))) {
      const sorted = members.toSorted((a, b) => order.get(a)! - order.get(b)!);
      if (isCycle) for (const name of members) this.#directCycles.set(name, sorted);
    }
    const spelledIn = (name: string): string[] => (isNamed(name) ? [] : this.#references(name, rulesIn));
    for (const { members, isCycle } of components(rules.keys(), spelledIn))
      if (isCycle) for (const name of members) this.#recursive.add(name);
  }

  ofLabel(variable: Variable): string | undefined {
    const type = this.values.ofVariable(variable);
    return type && this.write(type);
  }

  ofRule(name: string): string {
    return this.#ofRule(ruleNamed(this.values.grammar, name)).join(" | ") || "never";
  }

  /** For an action that gives its rule's value: the type that the rule declares, as text for a fragment. */
  declaredResult(code: Code): string | undefined {
    const rule = this.#declaredResults.get(code);
    return rule && (rule.origin === "library" ? this.ofRule(rule.name) : this.#aliasOf(rule));
  }

  /** The members of `Nodes`. */
  nodeTypes(): [name: string, type: string][] {
    const errors = [...new Set(this.values.errorShapes.map((shape) => this.#ofError(shape)))];
    const byName = new Map<string, string[]>(errors.length > 0 ? [["Error", errors]] : []);
    for (const [name, { variants }] of this.names.kinds)
      byName.set(name, [...(byName.get(name) ?? []), ...this.#members({ kind: "union", items: variants })]);
    return [...byName].map(([name, aliases]) => [name, aliases.join(" | ")]);
  }

  /** The aliases named so far, and those that they name. */
  declarations(): string[] {
    const lines: string[] = [];
    // A declaration may name further aliases, which this loop then visits too.
    for (const [alias, define] of this.#declarations) lines.push(`type ${this.names.spell(alias)} = ${define()};`);
    return lines;
  }

  #isCut({ name, from }: RuleType): boolean {
    return this.#cuts.get(name)?.has(from) ?? false;
  }

  /** The rules that a rule's type names where the name could be replaced by the type. */
  #references(name: string, find: (type: ValueType) => ValueType[]): string[] {
    const rule = ruleNamed(this.values.grammar, name);
    const parts = rule.type ? [] : find(this.values.ofRule(rule));
    return parts.flatMap((part) => (part.kind === "rule" && !this.#isCut(part) ? [part.name] : []));
  }

  #declare(alias: string, define: () => string): string {
    if (!this.#declarations.has(alias)) this.#declarations.set(alias, define);
    return this.names.spell(alias);
  }

  #aliasOf(rule: Rule): string {
    const alias = this.names.ofRule(rule);
    this.#declare(alias, () => this.#definition(rule).join(" | ") || "never");
    return alias;
  }

  /** The members of a rule's union. A rule is named if its author has named it, or if it cannot be spelled out. */
  #ofRule(rule: Rule): string[] {
    if (!this.#spelled.has(rule)) {
      const isNamed =
        this.names.rules.has(rule) || (rule.type ? rule.origin !== "library" : this.#recursive.has(rule.name));
      const members = isNamed ? undefined : this.#definition(rule);
      const isShort = members && members.join(" | ").length <= LONGEST_SPELLED;
      this.#spelled.set(rule, isShort ? members : [this.names.spell(this.#aliasOf(rule))]);
    }
    return this.#spelled.get(rule)!;
  }

  #definition(rule: Rule): string[] {
    if (rule.type) return [this.#layout.writtenType(rule.type)];
    const { grammar } = this.values;
    const owned = this.names.ownedBy.get(rule);
    if (owned) return [this.#shape(owned)];
    const cycle = this.#directCycles.get(rule.name) ?? [rule.name];
    if (rule.name !== cycle[0]) return this.#ofRule(ruleNamed(grammar, cycle[0]!));
    const inCycle = new Set(cycle);
    const members = cycle.flatMap((name) => membersOfType(this.values.ofRule(ruleNamed(grammar, name))));
    const items = members.filter(
      (member) => member.kind !== "rule" || this.#isCut(member) || !inCycle.has(member.name),
    );
    return this.#members({ kind: "union", items });
  }

  #shape(node: NodeType): string {
    const members = fieldsOfNode(node).map(
      ([field, type]) => `${field === "__proto__" ? field : propertyKey(field)}: ${this.write(type)}`,
    );
    return [`{ ${members.join("; ")} }`, ...node.spreads.map((type) => this.write(type))].join(" & ");
  }

  /** The variants that the name stands for. */
  #ofKind({ alias, variants, named }: NamedKind): string {
    const nodes = named.map((index) => variants[index]!);
    return this.#declare(alias, () =>
      nodes.length === 1 ? this.#shape(nodes[0]!) : nodes.map((node) => this.#ofVariant(node)).join(" | "),
    );
  }

  #ofVariant(node: NodeType): string {
    const kind = this.names.kinds.get(node.name!)!;
    const index = kind.indices.get(node)!;
    if (isOnlyNamed(kind, index)) return this.#ofKind(kind);
    if (kind.owners.has(index)) return this.ofRule(kind.owners.get(index)!.name);
    const table = this.#declare((kind.table ??= this.#scope.pool.fresh("Shapes$", node.name!)), () => {
      const members = kind.variants.flatMap((each, i) =>
        isOnlyNamed(kind, i) || kind.owners.has(i) ? [] : `${i}: ${this.#shape(each)}`,
      );
      return `{ ${members.join("; ")} }`;
    });
    return `${table}[${index}]`;
  }

  #ofError(shape: NodeShape): string {
    const alias = this.names.ofError(shape);
    return !alias ? "ErrorNode" : this.#declare(alias, () => this.#shape(errorNode(shape)));
  }

  #members(type: ValueType): string[] {
    const all = membersOfType(type);
    if (all.some((member) => member.kind === "rule" && this.#isCut(member))) return ["unknown"];
    const hasString = all.some(({ kind }) => kind === "string");
    const needed = all.filter(
      (member) => !(hasString && member.kind === "exactly" && typeof member.value === "string"),
    );
    const texts = needed.flatMap((member) => {
      if (member.kind === "rule") return this.#ofRule(ruleNamed(this.values.grammar, member.name));
      const kind = member.kind === "node" && member.name !== null && this.names.kinds.get(member.name)!;
      if (!kind || !kind.named.includes(kind.indices.get(member)!)) return this.write(member);
      const present = new Set(needed.map((each) => each.kind === "node" && kind.indices.get(each)));
      return kind.named.every((index) => present.has(index)) ? this.#ofKind(kind) : this.write(member);
    });
    return [...new Set(texts)];
  }

  write(type: ValueType): string {
    switch (type.kind) {
      case "string":
      case "number":
      case "bigint":
      case "Uint8Array":
        return type.kind;
      case "token":
        return TOKEN_TYPE;
      // Only an editor sees the types of a grammar with errors, and there one error should not cause others.
      case "unknown":
        return "any";
      case "error":
        return this.#ofError(type.shape);
      case "exactly":
        return ["number", "bigint"].includes(typeof type.value) ? typeof type.value : primitive(type.value);
      case "result": {
        // The library declares the type of each of its actions, so no type names one of its functions.
        const rule = this.#declaredResults.get(type.code);
        return rule ? this.ofRule(rule.name) : `ReturnType<${this.#layout.typeOfFunction(type.code)}>`;
      }
      case "node":
        return type.name === null ? this.#shape(type) : this.#ofVariant(type);
      case "array": {
        const members = this.#members(type.item);
        return members.length > 1 ? `(${members.join(" | ")})[]` : `${members[0] ?? "never"}[]`;
      }
      case "tuple":
        return `[${type.items.map((item) => this.write(item)).join(", ")}]`;
      case "rule":
      case "union":
        return this.#members(type).join(" | ") || "never";
      default:
        return unreachable(type);
    }
  }
}
