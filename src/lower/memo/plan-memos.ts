import type { Analysis } from "../../analysis/facts.js";
import { Act } from "../../analysis/traits.js";
import { mapRules, type Grammar, type MemoPlan, type Rule } from "../../ir/grammar.js";
import type { Retry } from "../../analysis/retries.js";

function mayMemoize(name: string, analysis: Analysis<"core">): boolean {
  return analysis.grammar.trustsReuse || (analysis.ofRule(name).traits & Act.effects) === 0;
}

/** Picks the rules to memoize, for both tiers. The explainer runs no code, so it may memoize where the parser may not. */
export function planMemos(analysis: Analysis<"core">, retries: ReadonlyMap<string, Retry>): Grammar<"core"> {
  let id = 0;
  const planFor = (rule: Rule<"core">): Omit<MemoPlan, "id"> | undefined => {
    if (rule.memo) return rule.memo;
    if (rule.growth) return { mode: "recent", reason: "it is left-recursive through other rules or an empty prefix" };
    const retry = retries.get(rule.name);
    if (!retry) return undefined;
    const reason = `backtracking in ${retry.within.name} ${retry.certain ? "parses" : "may parse"} it again at the same position`;
    return { mode: mayMemoize(rule.name, analysis) ? "adaptive" : "explainer", reason };
  };
  return mapRules(analysis.grammar, (rule) => {
    const plan = planFor(rule);
    return plan ? { ...rule, memo: { ...plan, id: id++ } } : rule;
  });
}
