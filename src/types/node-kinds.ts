/** Several alternatives may build nodes of one name. This sorts them, so that their types can be given few names. */
import { reachable } from "../analysis/graph.js";
import type { SourceFile } from "../ir/source.js";
import { membersOfType, type NodeType, type RuleType, type ValueType, type ValueTypes } from "./value-types.js";

/** All the nodes of one name. */
export interface NodeKind {
  /** One for each distinct list of fields. */
  variants: NodeType[];
  /** The variant of each node. */
  indices: Map<NodeType, number>;
  /** The variants that the name stands for: those of the rule with that name, else the most that one rule gives. */
  named: number[];
}

/** Whether the name stands for this variant and no other. */
export function isOnlyNamed({ named }: NodeKind, index: number): boolean {
  return named.length === 1 && named[0] === index;
}

/** `isCut` tells the references to rules that are `unknown` where they stand. */
export function kindsOf(values: ValueTypes, isCut: (reference: RuleType) => boolean): Map<string, NodeKind> {
  const keyOf = keyMaker(values, isCut);
  const kinds = new Map<string, NodeKind>();
  const indices = new Map<string, number>();
  for (const node of values.nodes.keys()) {
    const kind: NodeKind = kinds.get(node.name!) ?? { variants: [], indices: new Map(), named: [0] };
    const key = keyOf(node);
    if (!indices.has(key)) indices.set(key, kind.variants.push(node) - 1);
    kinds.set(node.name!, kind);
    kind.indices.set(node, indices.get(key)!);
  }
  const givers = giversOf(values);
  for (const [name, kind] of kinds) {
    if (kind.variants.length === 1) continue;
    const given = new Map<string, Set<number>>();
    for (const [node, index] of kind.indices) {
      for (const rule of reachable([values.nodes.get(node)!], (each) => givers.get(each) ?? []))
        given.set(rule, (given.get(rule) ?? new Set<number>()).add(index));
    }
    kind.named = [
      ...(given.get(name) ?? [...given.values()].reduce((most, each) => (each.size > most.size ? each : most))),
    ];
  }
  return kinds;
}

/** Two types with one key are the same. */
function keyMaker(values: ValueTypes, isCut: (reference: RuleType) => boolean): (type: ValueType) => string {
  const files = new Map<SourceFile, number>();
  return (type) =>
    JSON.stringify(type, (_, part: ValueType | null) => {
      if (part?.kind === "rule") return isCut(part) ? "cut" : ["rule", part.name];
      if (part?.kind === "exactly") return [typeof part.value, String(part.value)];
      if (part?.kind !== "result") return part;
      const { role, facts, place, params } = part.code;
      if (role === "field" && facts.shortcut?.kind === "constant") return ["field", facts.shortcut.value];
      if (!files.has(place.file)) files.set(place.file, files.size);
      return [files.get(place.file), place.start, params.map((param) => values.ofVariable(param))];
    });
}

/** For each rule, those that may give its value as their own. */
function giversOf(values: ValueTypes): Map<string, string[]> {
  const givers = new Map<string, string[]>();
  for (const rule of values.grammar.rules.values()) {
    for (const member of membersOfType(values.ofRule(rule)))
      if (member.kind === "rule") givers.set(member.name, [...(givers.get(member.name) ?? []), rule.name]);
  }
  return givers;
}
