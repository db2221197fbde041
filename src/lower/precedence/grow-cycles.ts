import { analyse } from "../../analysis/facts.js";
import { components } from "../../analysis/graph.js";
import { leadingCalls } from "../../analysis/leading.js";
import { mapRules, ruleNamed, type Grammar, type Rule } from "../../ir/grammar.js";

/** Marks the rules that can reach themselves without consuming. Each then grows its match from a failing seed. */
export function growCycles(grammar: Grammar<"surface">): Grammar<"surface"> {
  const analysis = analyse(grammar);
  const growth = new Map<string, NonNullable<Rule<"surface">["growth"]>>();
  components(grammar.rules.keys(), (name) => leadingCalls(ruleNamed(grammar, name).body, analysis))
    .filter(({ isCycle }) => isCycle)
    .forEach(({ members }, cycle) => members.forEach((name) => growth.set(name, { id: growth.size, cycle })));
  if (growth.size === 0) return grammar;
  return mapRules(grammar, (rule) => (growth.has(rule.name) ? { ...rule, growth: growth.get(rule.name)! } : rule));
}
