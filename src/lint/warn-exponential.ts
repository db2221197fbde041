import { calleesOf } from "../analysis/calls.js";
import { components, reachable } from "../analysis/graph.js";
import type { Problems } from "../ir/diagnostics.js";
import { isWritten, ruleNamed, writtenName, type Grammar, type Rule } from "../ir/grammar.js";
import type { Code } from "../ir/nodes.js";
import { descendants } from "../ir/traverse.js";
import type { Retry } from "../analysis/retries.js";

/**
 * S = A "x" / A "y"      A = "(" S ")" { count++ } / "a"
 * Each level of nesting doubles the time when a rule is surely retried, is not memoized, and leads back to the retry
 * without passing a rule that is. Takes the grammar with its memos planned.
 */
export function warnOfExponentialTime(grammar: Grammar, retries: ReadonlyMap<string, Retry>, problems: Problems): void {
  const callees = (name: string): string[] => calleesOf(ruleNamed(grammar, name).body);
  const runsEachTime = (name: string): boolean => (ruleNamed(grammar, name).memo?.mode ?? "explainer") === "explainer";
  for (const { members, isCycle } of components(grammar.rules.keys(), (name) => callees(name).filter(runsEachTime))) {
    if (!isCycle) continue;
    const cycle = new Set(members);
    let culprit: Code | undefined;
    for (const rule of members.map((name) => ruleNamed(grammar, name))) {
      const retry = retries.get(rule.name);
      if (!retry?.certain || !cycle.has(retry.within.name)) continue;
      culprit ??= codeWithEffects(reachable([rule.name], callees), grammar);
      if (culprit) report(nearestWritten(rule, cycle, grammar), retry, culprit, problems);
    }
  }
}

/** The author can mark neither a rule of the library nor a template's argument, so the advice names what these call. */
function nearestWritten(rule: Rule, cycle: ReadonlySet<string>, grammar: Grammar): Rule {
  const found = new Set([rule]);
  for (const each of found) {
    if (isWritten(each)) return each;
    for (const name of calleesOf(each.body)) if (cycle.has(name)) found.add(ruleNamed(grammar, name));
  }
  return rule;
}

function codeWithEffects(names: Iterable<string>, grammar: Grammar): Code | undefined {
  for (const name of names) {
    for (const node of descendants(ruleNamed(grammar, name).body))
      if ("code" in node && node.code.facts.effects) return node.code;
  }
  return undefined;
}

function report(rule: Rule, { within, attempt }: Retry, culprit: Code, problems: Problems): void {
  const name = writtenName(rule);
  const { advisesAttributes } = culprit.place.file.dialect;
  const waiver = advisesAttributes ? `mark "${name}" #memo` : "build with --cache";
  const message =
    `When this is given up, "${name}" is parsed again, so the time doubles with each level of nesting. ` +
    `Effects keep the result from being reused. Parse the common start once, or ${waiver} if they need not repeat.`;
  const note = !advisesAttributes
    ? "This code may have effects."
    : `This code counts as having effects. If it has none, mark "${culprit.rule}" #pure.`;
  const place = descendants(attempt).find((node) => node.place)?.place ?? within.place;
  problems.report("exponential", message, place, { message: note, place: culprit.place });
}
