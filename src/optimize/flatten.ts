import { onlyMakesValue } from "../analysis/used-values.js";
import {
  alternativesOf,
  asCharSet,
  choice,
  keptIndices,
  NOTHING,
  sequence,
  unbound,
  underBindings,
} from "../ir/build.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode } from "../ir/nodes.js";

/**
 * A x:("(" @B ")")  =>  A "(" x:B ")"
 * A / (B / C)       =>  A / B / C
 * A sequence stays whole where its array is read.
 */
export function flatten(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  return rewrite(grammar, flattenNode);
}

export function flattenNode(node: OptimizedNode, used: boolean): OptimizedNode {
  if (node.kind === "sequence") return flattenSequence(node, used);
  if (node.kind === "text" && !node.as && (node.body.kind === "literal" || asCharSet(node.body))) return node.body;
  if (node.kind !== "choice") return node;
  return choice(node.items.flatMap(alternativesOf).filter((item) => item.kind !== "fail" || item.message !== null));
}

function flattenSequence(node: NodeOf<"sequence", "optimized">, used: boolean): OptimizedNode {
  const kept = new Set(used ? keptIndices(node) : []);
  const items: OptimizedNode[] = [];
  const moved = node.items.map((item, index) => {
    const inner = unbound(item);
    const isRead = kept.has(index) || item !== inner;
    if (!isRead && onlyMakesValue(item)) return -1;
    if (inner.kind !== "sequence" || (isRead && typeof inner.keep !== "number")) return items.push(item) - 1;
    const start = items.length;
    inner.items.forEach((part, at) => items.push(at === inner.keep ? underBindings(item, () => part) : part));
    return start + (typeof inner.keep === "number" ? inner.keep : 0);
  });
  if (!used) return items.length > 1 || items[0]?.kind === "bind" ? sequence(items, []) : (items[0] ?? NOTHING);
  return sequence(items, typeof node.keep === "number" ? moved[node.keep]! : node.keep.map((index) => moved[index]!));
}
