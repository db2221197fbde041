import { analyse } from "../analysis/facts.js";
import { Trait } from "../analysis/traits.js";
import { NOTHING } from "../ir/build.js";
import { ruleNamed, withRules, type Grammar, type Rule } from "../ir/grammar.js";
import { rewriteNode } from "../ir/traverse.js";

/**
 * A record that a chunk cuts short is parsed again when more has come, but code with effects must not run twice. So a
 * stream first tries a copy of the grammar without actions and nodes. That is only possible if no code steers the parse.
 */
export function rehearseRecords(grammar: Grammar): Grammar {
  if (!grammar.entries.some(({ rest }) => rest)) return grammar;
  const analysis = analyse(grammar);
  const needsIt = (name: string): boolean =>
    (analysis.ofRule(name).traits & (Trait.effects | Trait.logs)) === Trait.effects;
  const renamed = (name: string): string =>
    analysis.ofRule(name).traits & Trait.runsCode ? `${name}[rehearsal]` : name;
  const roots = grammar.entries.flatMap(({ prefix }) => (prefix && needsIt(prefix) ? [prefix] : []));
  const firstFreeId = grammar.rules.size;
  const copies = [...analysis.calls.reachableFrom(roots)]
    .filter((name) => renamed(name) !== name)
    .map((name): Rule => {
      const rule = ruleNamed(grammar, name);
      const body = rewriteNode(rule.body, (node) => {
        if (node.kind === "action" || node.kind === "build") return NOTHING;
        return node.kind === "call" ? { ...node, rule: renamed(node.rule) } : node;
      });
      const copy = { ...rule, name: renamed(name), body };
      if (rule.reuse)
        copy.reuse = { ...rule.reuse, mode: rule.growth ? "always" : "adaptive", id: firstFreeId + rule.reuse.id };
      return copy;
    });
  const entries = grammar.entries.map((entry) =>
    entry.prefix && roots.includes(entry.prefix) ? { ...entry, rehearsal: renamed(entry.prefix) } : entry,
  );
  return withRules({ ...grammar, entries }, [...grammar.rules.values(), ...copies]);
}
