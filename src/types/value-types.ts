/** The type of each value, as an expression that TypeScript can work out. Nothing here checks a type. */
import { unbound } from "../ir/build.js";
import type { Grammar, Rule } from "../ir/grammar.js";
import type { Code, Node, NodeOf, Primitive, Variable } from "../ir/nodes.js";
import type { Place } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";

export type ValueType =
  | { kind: "string" | "number" | "error" }
  | { kind: "exactly"; value: Primitive }
  /** `from` is the rule that holds the reference. */
  | { kind: "rule"; name: string; from: string }
  | { kind: "result"; code: Code }
  | { kind: "node"; name: string | null; fields: [name: string, type: ValueType][] }
  | { kind: "array"; item: ValueType }
  | { kind: "tuple" | "union"; items: ValueType[] };

const STRING: ValueType = { kind: "string" };
const UNDEFINED: ValueType = { kind: "exactly", value: undefined };

function unionOf(items: ValueType[]): ValueType {
  return { kind: "union", items: items.flatMap(membersOfType) };
}

export function membersOfType(type: ValueType): ValueType[] {
  return type.kind === "union" ? type.items : [type];
}

/** One way in which a rule gets its value. */
export interface Result {
  type: ValueType;
  place: Place;
}

export class ValueTypes {
  readonly grammar: Grammar;
  /** Every block of code, and every named node, in the order written. */
  readonly codes: Code[] = [];
  readonly nodes: Extract<ValueType, { kind: "node" }>[] = [];
  recovers = false;
  readonly #bindings = new Map<Variable, { node: Node; rule: string }>();
  readonly #arguments = new Map<Variable, Variable[]>();
  readonly #types = new Map<Node, ValueType>();

  constructor(grammar: Grammar) {
    this.grammar = grammar;
    const all = [...grammar.rules.values()].flatMap((rule) =>
      descendants(rule.body).map((node) => ({ node, rule: rule.name })),
    );
    for (const { node, rule } of all) {
      if (node.kind === "bind") this.#bindings.set(node.variable, { node: node.body, rule });
      if (node.kind === "call") this.#notePassing(node);
      if ("code" in node) this.codes.push(node.code);
      this.recovers ||= node.kind === "recover";
    }
    for (const { notes } of grammar.rules.values())
      for (const note of notes) if ("code" in note) this.codes.push(note.code);
    for (const { node, rule } of all) {
      const type = node.kind === "build" && node.name !== null && this.#of(node, rule);
      if (type && type.kind === "node") this.nodes.push(type);
    }
  }

  /** As inferred, whatever is declared. */
  ofRule(rule: Rule): ValueType {
    return this.#of(rule.body, rule.name);
  }

  /** A rule's parameter has the types of all the labels that are passed to it. `undefined` if it is no label. */
  ofVariable(variable: Variable): ValueType | undefined {
    const sources = new Set([variable.original ?? variable]);
    for (const source of sources) for (const passed of this.#arguments.get(source) ?? []) sources.add(passed);
    const bindings = [...sources].flatMap((source) => this.#bindings.get(source) ?? []);
    return bindings.length > 0 ? unionOf(bindings.map(({ node, rule }) => this.#of(node, rule))) : undefined;
  }

  resultsOf(rule: Rule): Result[] {
    const visit = (node: Node, outer: Place): Result[] => {
      const place = node.place ?? outer;
      const sources = passedThrough(node);
      return sources ? sources.flatMap((source) => visit(source, place)) : [{ type: this.#of(node, rule.name), place }];
    };
    return visit(rule.body, rule.place);
  }

  #notePassing({ rule, args }: NodeOf<"call">): void {
    this.grammar.rules.get(rule)?.params.forEach((param, index) => {
      this.#arguments.set(param, [...(this.#arguments.get(param) ?? []), args[index]!]);
    });
  }

  #of(node: Node, rule: string): ValueType {
    if (!this.#types.has(node)) this.#types.set(node, this.#infer(node, rule));
    return this.#types.get(node)!;
  }

  #infer(node: Node, rule: string): ValueType {
    const of = (child: Node): ValueType => this.#of(child, rule);
    const sources = passedThrough(node);
    if (sources) return unionOf(sources.map(of));
    switch (node.kind) {
      case "literal":
        return node.ignoreCase ? STRING : { kind: "exactly", value: node.text };
      case "constant":
        return { kind: "exactly", value: node.value };
      case "class":
      case "regex":
      case "same":
      case "text":
      case "slice":
        return STRING;
      case "position":
        return { kind: "number" };
      case "fail":
        return unionOf([]);
      case "get":
        return this.ofVariable(node.variable) ?? UNDEFINED;
      case "call":
        return { kind: "rule", name: node.rule, from: rule };
      case "action":
        return { kind: "result", code: node.code };
      case "build":
        return {
          kind: "node",
          name: node.name,
          fields: node.fields.map((name, i) => [name, this.ofVariable(node.args[i]!) ?? UNDEFINED]),
        };
      case "sequence":
        return { kind: "tuple", items: [node.keep].flat().map((index) => of(node.items[index]!)) };
      case "repeat":
      case "greedy":
        return { kind: "array", item: of(node.body) };
      case "recover":
        return unionOf([of(node.body), { kind: "error" }]);
      case "anyOrder":
        return {
          kind: "tuple",
          items: node.counts.map(({ list, min }, index) => {
            const item = of(node.items[index]!);
            return list ? { kind: "array", item } : min > 0 ? item : unionOf([item, { kind: "exactly", value: null }]);
          }),
        };
      default:
        return UNDEFINED;
    }
  }
}

/** The children of which one gives the node its value unchanged. */
function passedThrough(node: Node): Node[] | undefined {
  switch (node.kind) {
    case "choice":
    case "longest":
      return node.items;
    case "sequence":
      if (node.items.some((item) => unbound(item).kind === "fail")) return [];
      return typeof node.keep === "number" ? [node.items[node.keep]!] : undefined;
    case "bind":
    case "commit":
    case "try":
    case "note":
    case "margin":
    case "token":
    case "skipping":
    case "level":
      return [node.body];
    default:
      return undefined;
  }
}
