import { analyse } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import { findRetries } from "../analysis/retries.js";

/**
 * Stops memoizing a rule that nothing tries twice any more, now that prefixes are shared.
 * Not if it logs, because then the explainer counts on the memo, or has effects, which would show the difference.
 */
export function dropNeedlessMemos(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  if (![...grammar.rules.values()].some(({ memo }) => memo?.mode === "adaptive")) return grammar;
  const analysis = analyse(grammar);
  const retries = findRetries(analysis);
  return mapRules(grammar, (rule) => {
    const { memo, ...rest } = rule;
    const isNeeded = retries.has(rule.name) || analysis.has(rule.body, Act.logs | Act.effects);
    return memo?.mode === "adaptive" && !isNeeded ? rest : rule;
  });
}
