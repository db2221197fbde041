/** Writes value types as TypeScript. An alias is declared when something first names it. */
import { components } from "../../analysis/graph.js";
import { ruleNamed, type Rule } from "../../ir/grammar.js";
import type { Code, Variable } from "../../ir/nodes.js";
import type { Place } from "../../ir/source.js";
import { unreachable } from "../../ir/unreachable.js";
import type { TypeCuts } from "../../types/type-cycles.js";
import { fieldsOfNode, membersOfType, type ValueType, type ValueTypes } from "../../types/value-types.js";
import { ModuleScope } from "../module-scope.js";
import { propertyKey } from "../names.js";
import { primitive } from "../text.js";
import { mustAnswerAtOnce } from "./answers.js";
import { CodeLayout } from "./layout.js";

type NodeType = Extract<ValueType, { kind: "node" }>;

/** The first test lets `any` pass. */
const ANSWER_TYPE =
  'type $Answer<T> = 0 extends 1 & T ? never : T extends { then(...args: never[]): unknown } ? "a promise" : never;';

export class TypeText {
  readonly values: ValueTypes;
  readonly #scope: ModuleScope;
  readonly #layout: CodeLayout;
  readonly #cuts: TypeCuts;
  readonly #aliases = new Map<Rule | NodeType, string>();
  /** An alias may not be a member of itself, so one rule of such a cycle lists the members of all, for all. */
  readonly #directCycles = new Map<string, string[]>();
  readonly #declaredResults = new Map<Code, Rule>();

  constructor(scope: ModuleScope, layout: CodeLayout, values: ValueTypes, cuts: TypeCuts) {
    this.#scope = scope;
    this.#layout = layout;
    this.values = values;
    this.#cuts = cuts;
    const { rules } = values.grammar;
    for (const { members, isCycle } of components(rules.keys(), (name) => this.#directReferences(name))) {
      if (isCycle) for (const name of members) this.#directCycles.set(name, members);
    }
    for (const rule of rules.values()) {
      for (const { type } of rule.type ? values.resultsOf(rule) : [])
        if (type.kind === "result") this.#declaredResults.set(type.code, rule);
    }
  }

  ofLabel(variable: Variable): string | undefined {
    const type = this.values.ofVariable(variable);
    return type && this.#write(type);
  }

  ofRule(name: string): string {
    return this.#alias(ruleNamed(this.values.grammar, name));
  }

  /** For an action that gives its rule's value: the type that the rule declares. */
  declaredResult(code: Code): string | undefined {
    const rule = this.#declaredResults.get(code);
    return rule && this.#alias(rule);
  }

  /** The members of `Nodes`. */
  nodeTypes(): [name: string, type: string][] {
    const byName = new Map<string, string[]>(this.values.recovers ? [["Error", ["ErrorNode"]]] : []);
    for (const node of this.values.nodes)
      byName.set(node.name!, [...(byName.get(node.name!) ?? []), this.#alias(node)]);
    return [...byName].map(([name, aliases]) => [name, aliases.join(" | ")]);
  }

  /** Types that only make TypeScript report an error, at the place of its cause. */
  checks(): string[] {
    const [values, answers] = [this.#checksOfValues(), this.#checksOfAnswers()];
    return [
      ...(values.length + answers.length > 0 ? ["type $Holds<Declared, Found extends Declared> = Found;"] : []),
      ...(answers.length > 0 ? [ANSWER_TYPE] : []),
      ...values,
      ...answers,
    ];
  }

  /** Holds each value that no action gives to its rule's declared type. */
  #checksOfValues(): string[] {
    return [...this.values.grammar.rules.values()].flatMap((rule) =>
      (rule.type && rule.origin !== "library" ? this.values.resultsOf(rule) : []).flatMap(({ type, place }) =>
        type.kind === "result" ? [] : this.#check(rule.name, this.#write(type), this.#alias(rule), place),
      ),
    );
  }

  #checksOfAnswers(): string[] {
    return this.values.codes.filter(mustAnswerAtOnce).flatMap((code) => {
      const found = `$Answer<ReturnType<${this.#layout.typeOfFunction(code)}>>`;
      return this.#check(code.rule, found, '"an answer that needs no waiting"', code.place);
    });
  }

  #check(rule: string, found: string, wanted: string, place: Place): string[] {
    const { pool, fragments } = this.#scope;
    const name = pool.fresh("Found$", rule);
    const blamed = fragments.add({ text: name, form: "inline", origin: { place, copied: false } });
    return [`type ${name} = ${found};`, `declare type ${pool.fresh("Check$", rule)} = $Holds<${wanted}, ${blamed}>;`];
  }

  /** The aliases named so far, and those that they name. */
  declarations(): string[] {
    const lines: string[] = [];
    for (const [subject, alias] of this.#aliases)
      lines.push(`type ${alias} = ${"kind" in subject ? this.#shape(subject) : this.#definition(subject)};`);
    return lines;
  }

  #isCut({ name, from }: Extract<ValueType, { kind: "rule" }>): boolean {
    return this.#cuts.get(name)?.has(from) ?? false;
  }

  #directReferences(name: string): string[] {
    const rule = ruleNamed(this.values.grammar, name);
    const members = rule.type ? [] : membersOfType(this.values.ofRule(rule));
    return members.flatMap((member) => (member.kind === "rule" && !this.#isCut(member) ? [member.name] : []));
  }

  #alias(subject: Rule | NodeType): string {
    if (!this.#aliases.has(subject))
      this.#aliases.set(subject, this.#scope.pool.fresh("kind" in subject ? "Node$" : "Value$", subject.name!));
    return this.#aliases.get(subject)!;
  }

  #definition(rule: Rule): string {
    if (rule.type) return this.#layout.writtenType(rule.type);
    const cycle = this.#directCycles.get(rule.name) ?? [rule.name];
    if (rule.name !== cycle[0]) return this.ofRule(cycle[0]!);
    const inCycle = new Set(cycle);
    const members = cycle.flatMap((name) => membersOfType(this.values.ofRule(ruleNamed(this.values.grammar, name))));
    return this.#write({
      kind: "union",
      items: members.filter((member) => member.kind !== "rule" || this.#isCut(member) || !inCycle.has(member.name)),
    });
  }

  #shape(node: NodeType): string {
    const members = fieldsOfNode(node).map(
      ([field, type]) => `${field === "__proto__" ? field : propertyKey(field)}: ${this.#write(type)}`,
    );
    return `{ ${members.join("; ")} }`;
  }

  #members(type: ValueType): string[] {
    const all = membersOfType(type);
    if (all.some((member) => member.kind === "rule" && this.#isCut(member))) return ["unknown"];
    const hasString = all.some(({ kind }) => kind === "string");
    const needed = all.filter(
      (member) => !(hasString && member.kind === "exactly" && typeof member.value === "string"),
    );
    return [...new Set(needed.map((member) => this.#write(member)))];
  }

  #write(type: ValueType): string {
    switch (type.kind) {
      case "string":
      case "number":
      case "unknown":
        return type.kind;
      case "error":
        return "ErrorNode";
      case "exactly":
        return ["number", "bigint"].includes(typeof type.value) ? typeof type.value : primitive(type.value);
      case "rule":
        return this.#isCut(type) ? "unknown" : this.ofRule(type.name);
      case "result":
        // The library declares the type of each of its actions, so no type names one of its functions.
        return this.declaredResult(type.code) ?? `ReturnType<${this.#layout.typeOfFunction(type.code)}>`;
      case "node":
        return type.name === null ? this.#shape(type) : this.#alias(type);
      case "array": {
        const members = this.#members(type.item);
        return members.length > 1 ? `(${members.join(" | ")})[]` : `${members[0] ?? "never"}[]`;
      }
      case "tuple":
        return `[${type.items.map((item) => this.#write(item)).join(", ")}]`;
      case "union":
        return this.#members(type).join(" | ") || "never";
      default:
        return unreachable(type);
    }
  }
}
