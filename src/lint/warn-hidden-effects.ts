import { isDecidedByFirst, type Analysis } from "../analysis/facts.js";
import { reachable } from "../analysis/graph.js";
import { leadingNodes } from "../analysis/leading.js";
import { findRetries } from "../analysis/retries.js";
import { Act, ownTraits } from "../analysis/traits.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, writtenName, type Grammar } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import type { Place } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";

/**
 * S = A "x" / A "y"      A = "a" { options.count++ }
 * Such a write does not count as an effect, so it may happen once where backtracking would do it twice, or not at all in
 * an attempt that cannot succeed. `grammar` is `analysis.grammar` with its memos planned.
 */
export function warnOfHiddenEffects(grammar: Grammar<"core">, analysis: Analysis<"core">, problems: Problems): void {
  const rules = [...grammar.rules.values()].filter(({ name }) => analysis.ofRule(name).traits & Act.hidesEffects);
  if (rules.length === 0) return;
  const report = (nodes: Iterable<Node>, message: string, place: Place): void => {
    for (const node of nodes) {
      if (!("code" in node && ownTraits(node) & Act.hidesEffects)) continue;
      const { facts, rule } = node.code;
      const problem =
        `This code changes "${facts.hiddenWrite}", which does not count as an effect, so it may run less often than ` +
        `backtracking would run it. Mark "${rule}" #effects if each run matters, or else #pure.`;
      problems.report("hidden-effect", problem, node.code.place, { message, place });
    }
  };

  const retries = findRetries(analysis, { sought: Act.hidesEffects });
  for (const rule of rules) {
    const isMemoized = rule.memo?.mode === "adaptive" || rule.memo?.mode === "recent";
    const mayBeShared = retries.has(rule.name) && !analysis.has(rule.body, Act.effects | Act.logs);
    if (!isMemoized && !mayBeShared) continue;
    const names = analysis.calls.reachableFrom([rule.name]);
    const nodes = [...names].flatMap((name) => descendants(ruleNamed(grammar, name).body));
    report(nodes, `A result of "${writtenName(rule)}" may be reused.`, rule.place);
  }

  const leading = (node: Node): Node[] =>
    node.kind === "call" ? [ruleNamed(grammar, node.rule).body] : leadingNodes(node, analysis);
  for (const { body, place } of rules) {
    for (const attempt of descendants(body).flatMap(attemptsOf)) {
      if (!analysis.has(attempt, Act.hidesEffects) || !isDecidedByFirst(analysis.of(attempt))) continue;
      report(reachable([attempt], leading), "This is left out where it cannot match.", attempt.place ?? place);
    }
  }
}

function attemptsOf(node: Node): Node[] {
  if (node.kind === "choice") return node.items;
  return node.kind === "repeat" && !node.delimiter ? [node.body] : [];
}
