import type { Code } from "../ir/nodes.js";
import type { NodeType, RuleType, ValueType } from "./value-types.js";

/** All the nodes of one name. */
export interface NodeKind {
  /** One for each distinct list of fields. */
  variants: NodeType[];
  /** The variant of each node. */
  indices: Map<NodeType, number>;
}

/** `isCut` tells the references to rules that are `unknown` where they stand. */
export function kindsOf(nodes: readonly NodeType[], isCut: (reference: RuleType) => boolean): Map<string, NodeKind> {
  const codes = new Map<Code, number>();
  const keyOf = (node: NodeType): string =>
    JSON.stringify(node, (_, part: ValueType | null) => {
      if (part?.kind === "rule") return isCut(part) ? "cut" : ["rule", part.name];
      if (part?.kind === "exactly") return [typeof part.value, String(part.value)];
      if (part?.kind !== "result") return part;
      const { shortcut } = part.code.facts;
      if (part.code.role === "field" && shortcut?.kind === "constant") return ["field", shortcut.value];
      return codes.get(part.code) ?? codes.set(part.code, codes.size).size - 1;
    });
  const kinds = new Map<string, NodeKind>();
  const indices = new Map<string, number>();
  for (const node of nodes) {
    const kind: NodeKind = kinds.get(node.name!) ?? { variants: [], indices: new Map() };
    const key = keyOf(node);
    if (!indices.has(key)) indices.set(key, kind.variants.push(node) - 1);
    kinds.set(node.name!, kind);
    kind.indices.set(node, indices.get(key)!);
  }
  return kinds;
}
