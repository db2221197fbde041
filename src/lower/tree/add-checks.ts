import { entryRules, type Grammar } from "../../ir/grammar.js";
import { descendants } from "../../ir/traverse.js";
import { eraseNotes } from "../erase-notes.js";
import { keepSteering } from "../keep-steering.js";

/**
 * A tree does without `%recover`, `%expect` and the depth limit, so only the fast path knows which errors those give.
 * A grammar that has any gets a check: a copy of each start rule with only the code that steers.
 */
export function addChecks(grammar: Grammar<"optimized">, lowered: Grammar<"core">): Grammar<"optimized"> {
  const nodes = [...lowered.rules.values()].flatMap(({ body }) => descendants(body));
  if (!nodes.some(({ kind }) => kind === "recover" || kind === "depth")) return grammar;
  const entries = lowered.entries.map(({ name, whole }) => ({ name, whole }));
  const checks = eraseNotes(keepSteering({ ...lowered, entries }).grammar);
  const names = entryRules(checks);
  return {
    ...grammar,
    entries: grammar.entries.map((entry, i) => ({ ...entry, check: names[i]! })),
    rules: new Map([...grammar.rules, ...checks.rules]),
  };
}
