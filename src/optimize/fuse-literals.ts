import { keptIndices, literal, spliceItems } from "../ir/build.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode } from "../ir/nodes.js";
import { flattenNode } from "./flatten.js";

/**
 * "a" "b"  =>  "ab"
 * Only where the value of neither is read.
 */
export function fuseLiterals(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  return rewrite(grammar, (node, used) => flattenNode(node.kind === "sequence" ? joined(node, used) : node, used));
}

function joined(node: NodeOf<"sequence", "optimized">, used: boolean): OptimizedNode {
  const kept = new Set(used ? keptIndices(node) : []);
  const isFusible = (index: number): boolean => node.items[index]?.kind === "literal" && !kept.has(index);
  let pending = "";
  return spliceItems(node, (item, index) => {
    if (item.kind !== "literal" || !isFusible(index)) return [item];
    const text = pending + item.text;
    pending = isFusible(index + 1) ? text : "";
    return pending ? [] : [literal(text)];
  });
}
