import { analyse } from "../analysis/facts.js";
import { leadingCalls } from "../analysis/leading.js";
import { OBSERVABLE, Act, UNDOABLE } from "../analysis/traits.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { descendants } from "../ir/traverse.js";

const FEWEST_ATTEMPTS = 3;

/**
 * In `Product (_ "+" _ Product)*`, each level of operators scans the same white space and gives it back. So a loop
 * that may match nothing, and that many attempts start with, remembers where it last started and ended. Only if
 * that is all there is to know of a match.
 */
export function rememberLastMatch(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const attempts = new Map<string, number>();
  for (const attempt of [...grammar.rules.values()].flatMap(({ body }) => descendants(body).flatMap(attemptsOf))) {
    for (const name of leadingCalls(attempt, analysis)) attempts.set(name, (attempts.get(name) ?? 0) + 1);
  }
  return mapRules(grammar, (rule) => {
    const { nullable, traits } = analysis.ofRule(rule.name);
    const isPlain = !rule.valued && !rule.memo && !rule.levels && rule.params.length === 0;
    const isScan = nullable && traits & Act.loops && !(traits & (OBSERVABLE | UNDOABLE | Act.readsState));
    if (!isPlain || !isScan || (attempts.get(rule.name) ?? 0) < FEWEST_ATTEMPTS) return rule;
    return { ...rule, memo: { mode: "last", reason: "many attempts start with it", id: -1 } };
  });
}

/** The parts of a node that may fail without the node failing. */
function attemptsOf(node: OptimizedNode): OptimizedNode[] {
  if (node.kind === "choice") return node.items.slice(0, -1);
  if (node.kind === "repeat") return [node.delimiter ?? node.body];
  return node.kind === "fold" ? [node.step] : [];
}
