/** Value types as TypeScript for people to read. No type checker is asked, so what an action returns is `unknown`. */
import { components } from "../analysis/graph.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import { decodingOfMatch } from "../ir/input.js";
import type { Code } from "../ir/nodes.js";
import { textAt } from "../ir/source.js";
import { unreachable } from "../ir/unreachable.js";
import { fieldsOfNode, membersOfType, rulesIn, type ValueType, type ValueTypes } from "./value-types.js";

/** A rule's type that is longer than this is named where it is used, and not spelled out. */
const LONGEST_SPELLED = 60;

export class TypeDescriber {
  readonly #values: ValueTypes;
  /** The members of each rule's union, where that is short and does not lead back to the rule. */
  readonly #spelled = new Map<string, string[]>();

  constructor(values: ValueTypes) {
    this.#values = values;
    const { grammar } = values;
    const named = (name: string): string[] => {
      const rule = ruleNamed(grammar, name);
      return rule.type ? [] : rulesIn(values.ofRule(rule)).map((each) => each.name);
    };
    for (const { members, isCycle } of components(grammar.rules.keys(), named)) {
      const rule = ruleNamed(grammar, members[0]!);
      const spelled = rule.type ? [textAt(rule.type)] : isCycle ? undefined : this.#members(values.ofRule(rule), false);
      if (spelled && (rule.type || spelled.join(" | ").length <= LONGEST_SPELLED))
        this.#spelled.set(rule.name, spelled);
    }
  }

  ofRule(rule: Rule<"surface">): string {
    return rule.type ? textAt(rule.type) : this.#text(this.#values.ofRule(rule), true);
  }

  of(type: ValueType): string {
    return this.#text(type, false);
  }

  #text(type: ValueType, spellsNodes: boolean): string {
    return this.#members(type, spellsNodes).join(" | ") || "never";
  }

  #members(type: ValueType, spellsNodes: boolean): string[] {
    const all = new Set(membersOfType(type).flatMap((member) => this.#member(member, spellsNodes)));
    return all.has("unknown") ? ["unknown"] : [...all];
  }

  #member(type: ValueType, spellsNodes: boolean): string | string[] {
    switch (type.kind) {
      case "string":
      case "number":
      case "bigint":
      case "Uint8Array":
      case "unknown":
        return type.kind;
      case "token": {
        const { input } = this.#values.grammar;
        return input.kind === "tokens" && input.type ? textAt(input.type) : "unknown";
      }
      case "error":
        return 'Nodes["Error"]';
      case "exactly":
        if (typeof type.value === "string") return JSON.stringify(type.value);
        return ["number", "bigint"].includes(typeof type.value) ? typeof type.value : String(type.value);
      case "rule": {
        const { origin, baseName } = ruleNamed(this.#values.grammar, type.name);
        return this.#spelled.get(type.name) ?? (origin === "rule" ? `Rules[${JSON.stringify(baseName)}]` : "unknown");
      }
      case "result":
        return this.#result(type.code);
      case "node": {
        if (type.name !== null && !spellsNodes) return `Nodes[${JSON.stringify(type.name)}]`;
        const fields = fieldsOfNode(type).map(([field, value]) => `${field}: ${this.of(value)}`);
        return `{ ${fields.join("; ")} }`;
      }
      case "array": {
        const item = this.of(type.item);
        return /[|&]|=>|\b(?:keyof|readonly|extends) /.test(item) ? `(${item})[]` : `${item}[]`;
      }
      case "tuple":
        return `[${type.items.map((item) => this.of(item)).join(", ")}]`;
      case "union":
        return this.#members(type, spellsNodes);
      default:
        return unreachable(type);
    }
  }

  /** The type of an action that is so plain that it can be told. */
  #result({ facts: { shortcut } }: Code): string | string[] {
    if (shortcut?.kind === "constant") return this.#member({ kind: "exactly", value: shortcut.value }, false);
    if (shortcut?.kind !== "text") return shortcut?.kind === "join" ? "string" : "unknown";
    return this.#member(this.#values.ofDecoding(decodingOfMatch(this.#values.grammar.input.kind)), false);
  }
}
