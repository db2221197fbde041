import { analyse } from "../analysis/facts.js";
import { Trait } from "../analysis/traits.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import { findRetries } from "../lower/memo/retries.js";

/**
 * Stops keeping the results of a rule that nothing tries twice any more, now that prefixes are shared.
 * Not if it logs, because then the explainer counts on the reuse, or has effects, which would show the difference.
 */
export function dropNeedlessReuse(grammar: Grammar): Grammar {
  if (![...grammar.rules.values()].some(({ reuse }) => reuse?.mode === "adaptive")) return grammar;
  const analysis = analyse(grammar);
  const retries = findRetries(analysis);
  return mapRules(grammar, (rule) => {
    const { reuse, ...rest } = rule;
    const isNeeded = retries.has(rule.name) || analysis.has(rule.body, Trait.logs | Trait.effects);
    return reuse?.mode === "adaptive" && !isNeeded ? rest : rule;
  });
}
