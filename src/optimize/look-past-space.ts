import { analyse, isDecidedByFirst } from "../analysis/facts.js";
import { Act, OBSERVABLE, UNDOABLE } from "../analysis/traits.js";
import { classOf, keptIndices, sequence, spliceItems } from "../ir/build.js";
import { charSet } from "../ir/char-set.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { CODE_UNITS, covers } from "../ir/ranges.js";

/**
 * (_ "+" _ Term)*  =>  (&(_ &[+]) _ "+" _ Term)*
 * Such a loop ends by building the array of white space that no operator follows. The lookahead builds nothing. Only
 * where the value of `_` is kept, and nothing could tell that it is matched twice.
 */
export function lookPastSpace(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const isSpace = (node: OptimizedNode): boolean => {
    const { nullable, traits } = analysis.of(node);
    const isPlain = !(traits & (OBSERVABLE | UNDOABLE | Act.heavy | Act.runsCode));
    return node.kind === "call" && nullable && isPlain && (traits & Act.loops) !== 0;
  };
  return rewrite(grammar, (node, used) => {
    if (!used || node.kind !== "repeat" || node.delimiter || node.body.kind !== "sequence") return node;
    const [space, ...rest] = node.body.items;
    if (!space || !keptIndices(node.body).includes(0) || !isSpace(space)) return node;
    const next = analysis.ofSequence(rest);
    if (!isDecidedByFirst(next) || !covers(CODE_UNITS, next.first)) return node;
    const test = ahead(sequence([space, ahead(classOf(charSet(next.first)))], []));
    return { ...node, body: spliceItems(node.body, (item, index) => (index === 0 ? [test, item] : [item])) };
  });
}

function ahead(body: OptimizedNode): OptimizedNode {
  return { kind: "lookahead", body, negative: false, behind: false };
}
