import { analyse } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { NOTHING } from "../ir/build.js";
import { ruleNamed, withRules, type Grammar, type Rule } from "../ir/grammar.js";
import { rewriteNode } from "../ir/traverse.js";

/**
 * A record that a chunk cuts short is parsed again when more has come, but code with effects must not run twice. So a
 * stream first makes a dry run, with a copy of the grammar that has no actions and nodes.
 * That is only possible if no code steers the parse.
 */
export function addDryRuns(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  if (!grammar.entries.some(({ rest }) => rest)) return grammar;
  const analysis = analyse(grammar);
  const needsIt = (name: string): boolean => (analysis.ofRule(name).traits & (Act.effects | Act.logs)) === Act.effects;
  const renamed = (name: string): string => (analysis.ofRule(name).traits & Act.runsCode ? `${name}[dry run]` : name);
  const roots = grammar.entries.flatMap(({ prefix }) => (prefix && needsIt(prefix) ? [prefix] : []));
  const firstFreeId = grammar.rules.size;
  const copies = [...analysis.calls.reachableFrom(roots)]
    .filter((name) => renamed(name) !== name)
    .map((name): Rule<"optimized"> => {
      const rule = ruleNamed(grammar, name);
      const body = rewriteNode(rule.body, (node) => {
        if (node.kind === "action" || node.kind === "build") return NOTHING;
        return node.kind === "call" ? { ...node, rule: renamed(node.rule) } : node;
      });
      const copy = { ...rule, name: renamed(name), body };
      if (rule.memo)
        copy.memo = { ...rule.memo, mode: rule.growth ? "always" : "adaptive", id: firstFreeId + rule.memo.id };
      return copy;
    });
  const entries = grammar.entries.map((entry) =>
    entry.prefix && roots.includes(entry.prefix) ? { ...entry, dryRun: renamed(entry.prefix) } : entry,
  );
  return withRules({ ...grammar, entries }, [...grammar.rules.values(), ...copies]);
}
