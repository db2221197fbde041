import { constant, get, sequence } from "../ir/build.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import { decodingOfMatch, type Input } from "../ir/input.js";
import type { NodeOf, OptimizedNode } from "../ir/nodes.js";

/**
 * "(" e:E ")" { return e }  =>  "(" @E ")"
 * A B { return text() }     =>  $(A B)
 * "null" { return null }    =>  "null" %value<null>
 * Only where the code is that and nothing more, and its author has not said that it has effects.
 */
export function replacePlainActions(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  return rewrite(grammar, (node) => {
    if (node.kind === "action") return withoutCode(node, grammar.input);
    return node.kind === "sequence" && node.keep === node.items.length - 1 ? withoutLastItem(node) : node;
  });
}

function withoutCode(action: NodeOf<"action", "optimized">, input: Input): OptimizedNode {
  const { code, args, from } = action;
  const { shortcut, effects } = code.facts;
  if (effects) return action;
  if (shortcut?.kind === "constant") return constant(shortcut.value);
  if (shortcut?.kind === "label") return get(args[code.facts.labels.indexOf(shortcut.name)]!);
  return shortcut?.kind === "text" && from ? { kind: "slice", from, as: decodingOfMatch(input.kind) } : action;
}

function withoutLastItem(node: NodeOf<"sequence", "optimized">): OptimizedNode {
  const [items, last] = [node.items.slice(0, -1), node.items.at(-1)];
  if (last?.kind === "get") {
    const keep = items.findIndex((item) => item.kind === "bind" && item.variable === last.variable);
    return keep < 0 ? node : sequence(items, keep);
  }
  const [mark] = items;
  if (last?.kind !== "slice" || last.from.recorded || mark?.kind !== "bind") return node;
  const isWhole = mark.variable === last.from.variable && mark.body.kind === "position";
  return isWhole ? { kind: "text", body: sequence(items, []), as: last.as } : node;
}
