import { analyse } from "../analysis/facts.js";
import { asCharSet, choice, classOf, keptIndices, spliceItems, unbound, underBindings } from "../ir/build.js";
import { decidedByUnit, differenceOfSets, firstUnits, unionOfSets } from "../ir/char-set.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode } from "../ir/nodes.js";
import { CODE_UNITS, covers } from "../ir/ranges.js";
import { rewriteNode } from "../ir/traverse.js";
import { flattenNode } from "./flatten.js";

/**
 * "_" / Letter / [0-9]  =>  [0-9_a-z]
 * !["\\] .              =>  [^"\\]
 * !.                    =>  %eof
 * A call of a rule that has become one class is that class.
 */
export function fuseClasses(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const bodies = new Map<string, OptimizedNode>();
  const fuse = (node: OptimizedNode, used: boolean): OptimizedNode => {
    if (node.kind === "choice") return mergeNeighbours(node);
    if (node.kind === "sequence") return flattenNode(subtractLookaheads(node, used), used);
    if (node.kind === "lookahead") return isEndOfInput(node) ? { kind: "end" } : node;
    if (node.kind !== "call") return flattenNode(node, used);
    const body = bodies.get(node.rule);
    return body && asCharSet(body) ? body : node;
  };
  for (const { name, body, valued } of analyse(grammar).calls.bottomUp())
    bodies.set(name, rewriteNode(body, fuse, valued));
  return mapRules(grammar, (rule) => ({ ...rule, body: bodies.get(rule.name)! }));
}

function mergeNeighbours(node: NodeOf<"choice", "optimized">): OptimizedNode {
  const items: OptimizedNode[] = [];
  for (const item of node.items) {
    const [before, set] = [items.length > 0 ? asCharSet(items.at(-1)!) : null, asCharSet(item)];
    const merged = before && set && unionOfSets(before, set);
    if (merged) items[items.length - 1] = classOf(merged);
    else items.push(item);
  }
  return choice(items);
}

function subtractLookaheads(node: NodeOf<"sequence", "optimized">, used: boolean): OptimizedNode {
  const kept = new Set(used ? keptIndices(node) : []);
  const replaced = node.items.map((item) => [item]);
  for (let index = node.items.length - 2, target = index + 1; index >= 0; index--) {
    const [item, next] = [node.items[index]!, replaced[target]![0]!];
    const isExclusion = item.kind === "lookahead" && item.negative && !item.behind && !kept.has(index);
    const [excluded, set] = [isExclusion && asCharSet(item.body), asCharSet(unbound(next))];
    const rest = excluded && set && differenceOfSets(set, excluded);
    if (rest) [replaced[index], replaced[target]] = [[], [underBindings(next, () => classOf(rest))]];
    else target = index;
  }
  return spliceItems(node, (_, index) => replaced[index]!);
}

function isEndOfInput({ negative, behind, body }: NodeOf<"lookahead", "optimized">): boolean {
  const set = asCharSet(body);
  return negative && !behind && set !== null && decidedByUnit(set) && covers(firstUnits(set), CODE_UNITS);
}
