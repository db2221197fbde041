import { calleesOf } from "../analysis/calls.js";
import { reachable } from "../analysis/graph.js";
import { entryRules, ruleNamed, withRules, type Grammar } from "../ir/grammar.js";

/** Keeps the rules that a parse can reach, in their order. */
export function dropUnusedRules(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const used = reachable(entryRules(grammar), (name) => calleesOf(ruleNamed(grammar, name).body));
  return withRules(
    grammar,
    [...grammar.rules.values()].filter(({ name }) => used.has(name)),
  );
}
