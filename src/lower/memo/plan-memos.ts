import type { Analysis } from "../../analysis/facts.js";
import { Trait } from "../../analysis/traits.js";
import { mapRules, type Grammar, type Reuse, type Rule } from "../../ir/grammar.js";
import type { Retry } from "./retries.js";

function mayReuse(name: string, analysis: Analysis): boolean {
  return analysis.grammar.trustsReuse || (analysis.ofRule(name).traits & Trait.effects) === 0;
}

/** Fixes the memo points for both tiers. The explainer runs no code, so it may reuse where the parser may not. */
export function planReuse(analysis: Analysis, retries: ReadonlyMap<string, Retry>): Grammar {
  let id = 0;
  const planFor = (rule: Rule): Omit<Reuse, "id"> | undefined => {
    if (rule.reuse) return rule.reuse;
    if (rule.growth) return { mode: "always", reason: "it is left-recursive through other rules or an empty prefix" };
    const retry = retries.get(rule.name);
    if (!retry) return undefined;
    const reason = `backtracking in ${retry.within.name} ${retry.certain ? "parses" : "may parse"} it again at the same position`;
    return { mode: mayReuse(rule.name, analysis) ? "adaptive" : "explainer", reason };
  };
  return mapRules(analysis.grammar, (rule) => {
    const plan = planFor(rule);
    return plan ? { ...rule, reuse: { ...plan, id: id++ } } : rule;
  });
}
