/** The type of each value, as an expression that TypeScript can work out. Nothing here checks a type. */
import { isNever, keptIndices } from "../ir/build.js";
import type { Grammar, Rule } from "../ir/grammar.js";
import type { Decoding } from "../ir/input.js";
import { isOneOf, isWrapper } from "../ir/kinds.js";
import type { Code, NodeOf, NodeShape, Primitive, SurfaceNode, Variable } from "../ir/nodes.js";
import type { Place } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";

export type ValueType =
  /** `unknown` is the type of an expression that has an error. */
  | { kind: "string" | "number" | "bigint" | "Uint8Array" | "token" | "unknown" }
  | { kind: "error"; shape: NodeShape }
  | { kind: "exactly"; value: Primitive }
  /** `from` is the rule that holds the reference. */
  | { kind: "rule"; name: string; from: string }
  | { kind: "result"; code: Code }
  | {
      kind: "node";
      name: string | null;
      shape: NodeShape;
      fields: [name: string, type: ValueType][];
      spreads: ValueType[];
    }
  | { kind: "array"; item: ValueType }
  | { kind: "tuple" | "union"; items: ValueType[] };

const STRING: ValueType = { kind: "string" };
const NUMBER: ValueType = { kind: "number" };
const TOKEN: ValueType = { kind: "token" };
const UNDEFINED: ValueType = { kind: "exactly", value: undefined };

function unionOf(items: ValueType[]): ValueType {
  return { kind: "union", items: items.flatMap(membersOfType) };
}

export function membersOfType(type: ValueType): ValueType[] {
  return type.kind === "union" ? type.items : [type];
}

export type RuleType = Extract<ValueType, { kind: "rule" }>;
export type NodeType = Extract<ValueType, { kind: "node" }>;

/** The members of a node's object that have names: its type, its labels and fields, and its span. */
export function fieldsOfNode({ name, shape, fields }: NodeType): [name: string, type: ValueType][] {
  const tag: typeof fields = name === null ? [] : [[shape.type, { kind: "exactly", value: name }]];
  const span = [shape.start, shape.end].flatMap((field): typeof fields => (field === null ? [] : [[field, NUMBER]]));
  return [...tag, ...fields, ...span];
}

/** The rules that the text of a type may name. A node with a name stands for itself. */
export function rulesIn(type: ValueType): RuleType[] {
  if (type.kind === "rule") return [type];
  if (type.kind === "array") return rulesIn(type.item);
  if (type.kind === "node") return type.name === null ? type.fields.flatMap(([, value]) => rulesIn(value)) : [];
  return "items" in type ? type.items.flatMap(rulesIn) : [];
}

export function errorNode(shape: NodeShape): NodeType {
  return { kind: "node", name: "Error", shape, fields: [["message", STRING]], spreads: [] };
}

/** One way in which a rule gets its value. */
export interface Result {
  type: ValueType;
  place: Place;
}

export class ValueTypes {
  readonly grammar: Grammar<"surface">;
  /** Every block of code, in the order written. */
  readonly codes: Code[] = [];
  /** Every node with a name, in that order too, and the rule that builds it. */
  readonly nodes = new Map<NodeType, string>();
  /** Those of the `Error` nodes. */
  readonly errorShapes: NodeShape[] = [];
  readonly #bindings = new Map<Variable, { node: SurfaceNode; rule: string }>();
  readonly #arguments = new Map<Variable, Variable[]>();
  readonly #types = new Map<SurfaceNode, ValueType>();

  constructor(grammar: Grammar<"surface">) {
    this.grammar = grammar;
    const all = [...grammar.rules.values()].flatMap((rule) =>
      descendants(rule.body).map((node) => ({ node, rule: rule.name })),
    );
    for (const { node, rule } of all) {
      if (node.kind === "bind") this.#bindings.set(node.variable, { node: node.body, rule });
      if (node.kind === "call") this.#notePassing(node);
      if ("code" in node) this.codes.push(node.code);
      if (node.kind === "recover") this.errorShapes.push(node.shape);
    }
    for (const { notes } of grammar.rules.values())
      for (const note of notes) if ("code" in note) this.codes.push(note.code);
    for (const { node, rule } of all) {
      const type = node.kind === "build" && node.name !== null && this.#of(node, rule);
      if (type && type.kind === "node") this.nodes.set(type, rule);
    }
  }

  /** As inferred, whatever is declared. */
  ofRule(rule: Rule<"surface">): ValueType {
    return this.#of(rule.body, rule.name);
  }

  /** A rule's parameter has the types of all the labels that are passed to it. `undefined` if it is no label. */
  ofVariable(variable: Variable): ValueType | undefined {
    const sources = new Set([variable.original ?? variable]);
    for (const source of sources) for (const passed of this.#arguments.get(source) ?? []) sources.add(passed);
    const bindings = [...sources].flatMap((source) => this.#bindings.get(source) ?? []);
    return bindings.length > 0 ? unionOf(bindings.map(({ node, rule }) => this.#of(node, rule))) : undefined;
  }

  ofDecoding(as: Decoding | undefined): ValueType {
    if (as === undefined || as === "utf8") return STRING;
    if (this.grammar.input.kind === "tokens") return as === "item" ? TOKEN : { kind: "array", item: TOKEN };
    return as === "items" ? { kind: "Uint8Array" } : /^[ui]64/.test(as) ? { kind: "bigint" } : NUMBER;
  }

  resultsOf(rule: Rule<"surface">): Result[] {
    const visit = (node: SurfaceNode, outer: Place): Result[] => {
      const place = node.place ?? outer;
      const sources = passedThrough(node);
      return sources ? sources.flatMap((source) => visit(source, place)) : [{ type: this.#of(node, rule.name), place }];
    };
    return visit(rule.body, rule.place);
  }

  #notePassing({ rule, args }: NodeOf<"call", "surface">): void {
    this.grammar.rules.get(rule)?.params.forEach((param, index) => {
      this.#arguments.set(param, [...(this.#arguments.get(param) ?? []), args[index]!]);
    });
  }

  #of(node: SurfaceNode, rule: string): ValueType {
    if (!this.#types.has(node)) this.#types.set(node, this.#infer(node, rule));
    return this.#types.get(node)!;
  }

  #infer(node: SurfaceNode, rule: string): ValueType {
    const of = (child: SurfaceNode): ValueType => this.#of(child, rule);
    if (passesValue(node)) return unionOf(passedThrough(node)!.map(of));
    switch (node.kind) {
      case "literal":
        return { kind: "exactly", value: node.text };
      case "constant":
        return { kind: "exactly", value: node.value };
      case "caseless":
      case "class":
      case "regex":
      case "same":
        return STRING;
      case "text":
      case "slice":
        return this.ofDecoding(node.as);
      case "position":
        return NUMBER;
      case "fail":
        return node.invalid ? { kind: "unknown" } : unionOf([]);
      case "get":
        return this.ofVariable(node.variable) ?? UNDEFINED;
      case "call":
        return { kind: "rule", name: node.rule, from: rule };
      case "action":
        return { kind: "result", code: node.code };
      case "build": {
        const types = node.args.map((arg) => this.ofVariable(arg) ?? UNDEFINED);
        const fields = node.fields.flatMap((name, i): NodeType["fields"] => (name === null ? [] : [[name, types[i]!]]));
        return {
          kind: "node",
          name: node.name,
          shape: node.shape,
          fields,
          spreads: types.filter((_, i) => node.fields[i] === null),
        };
      }
      case "sequence": {
        const sources = passedThrough(node);
        return sources
          ? unionOf(sources.map(of))
          : { kind: "tuple", items: keptIndices(node).map((i) => of(node.items[i]!)) };
      }
      case "repeat":
      case "greedy":
        return { kind: "array", item: of(node.body) };
      case "recover":
        return unionOf([of(node.body), { kind: "error", shape: node.shape }]);
      case "anyOrder":
        return {
          kind: "tuple",
          items: node.counts.map(({ list, min }, index) => {
            const item = of(node.items[index]!);
            return list ? { kind: "array", item } : min > 0 ? item : unionOf([item, { kind: "exactly", value: null }]);
          }),
        };
      case "take":
      case "end":
      case "predicate":
      case "jump":
      case "aligned":
      case "lookahead":
      case "nest":
        return UNDEFINED;
      // Types are found before operators are folded.
      case "fold":
      case "operator":
        return { kind: "unknown" };
      default:
        return unreachable(node);
    }
  }
}

const PASSING = [
  "choice",
  "longest",
  "bind",
  "commit",
  "try",
  "note",
  "margin",
  "within",
  "token",
  "skipping",
  "level",
] as const;

function passesValue(node: SurfaceNode): node is NodeOf<(typeof PASSING)[number], "surface"> {
  return isOneOf(node, ...PASSING);
}

/** The children of which one gives the node its value unchanged. */
function passedThrough(node: SurfaceNode): SurfaceNode[] | undefined {
  if (passesValue(node)) return "items" in node ? node.items : [node.body];
  if (node.kind !== "sequence") return undefined;
  if (node.items.some(alwaysFails)) return [];
  return typeof node.keep === "number" ? [node.items[node.keep]!] : undefined;
}

function alwaysFails(node: SurfaceNode): boolean {
  if (isWrapper(node)) return alwaysFails(node.body);
  return node.kind === "fail" ? !node.invalid : isNever(node);
}
