/** Each level of nesting doubles the time when a recursive rule is surely retried, and its result cannot be reused. */
import { calleesOf } from "../analysis/calls.js";
import { analyse } from "../analysis/facts.js";
import { components, reachable } from "../analysis/graph.js";
import { findRetries, type Retry } from "../analysis/retries.js";
import { Act } from "../analysis/traits.js";
import type { Problems } from "../ir/diagnostics.js";
import { guardsMemos, isGuarded, isWritten, ruleNamed, writtenName, type Grammar, type Rule } from "../ir/grammar.js";
import type { Code, Node } from "../ir/nodes.js";
import type { Place } from "../ir/source.js";
import { codesIn, descendants } from "../ir/traverse.js";

/** Why a result is not reused, and the code to blame. */
interface Cause {
  code: Code;
  why: string;
  note: string;
}

/**
 * S = A "x" / A "y"      A = "(" S ")" { count++ } / "a"
 * The rule is not memoized, and leads back to the retry without passing a rule that is. Takes the grammar with its memos
 * planned.
 */
export function warnOfRepeatedEffects(grammar: Grammar, retries: ReadonlyMap<string, Retry>, problems: Problems): void {
  const callees = (name: string): string[] => calleesOf(ruleNamed(grammar, name).body);
  const runsEachTime = (name: string): boolean => (ruleNamed(grammar, name).memo?.mode ?? "explainer") === "explainer";
  for (const { members, isCycle } of components(grammar.rules.keys(), (name) => callees(name).filter(runsEachTime))) {
    if (!isCycle) continue;
    const cycle = new Set(members);
    let culprit: Code | undefined;
    for (const rule of members.map((name) => ruleNamed(grammar, name))) {
      const retry = retries.get(rule.name);
      if (!retry?.certain || !cycle.has(retry.within.name)) continue;
      culprit ??= [...reachable([rule.name], callees)]
        .flatMap((name) => codesIn(ruleNamed(grammar, name).body))
        .find(({ facts }) => facts.effects);
      const written = nearestWritten(rule, cycle, grammar);
      if (culprit)
        report(written, firstPlace(descendants(retry.attempt), retry), byEffects(culprit, written), problems);
    }
  }
}

/**
 * S = Push A "x" / Push2 A "y"      S = Marked "x" / A "y"
 * The rule is memoized, but each attempt has another state, or changes the result. Sharing a prefix may end either, so
 * this takes the optimized grammar.
 */
export function warnOfUselessMemos(grammar: Grammar, problems: Problems): void {
  const rules = [...grammar.rules.values()];
  const changes = ({ facts }: Code): boolean => facts.mayMutateResults && guardsMemos(grammar);
  const codes = rules.some(({ memo }) => memo) ? rules.flatMap(({ body }) => codesIn(body)) : [];
  if (!codes.some((code) => code.facts.renewsState || changes(code))) return;
  const analysis = analyse(grammar);
  for (const [name, { allCertain }] of findRetries(analysis, { thoroughIn: Act.mutates | Act.renewsState })) {
    const rule = ruleNamed(grammar, name);
    if (!rule.memo) continue;
    const written = nearestWritten(rule, analysis.calls.reachableFrom([name]), grammar);
    for (const retry of allCertain.filter(({ within }) => analysis.calls.onOneCycle(name, within.name))) {
      const change = rule.valued && isGuarded(rule.memo.mode) && codeAfter(retry).find(changes);
      const cause = retry.newState ? byState(retry.newState) : change && byChange(change);
      // The attempt may start with the text of a rule that was inlined.
      const calls = descendants(retry.attempt).filter(
        (node) => node.kind === "call" && analysis.calls.isRecursive(node.rule),
      );
      if (cause) report(written, firstPlace(calls, retry), cause, problems);
    }
  }
}

/** The code that runs between the match of the retried rule and the failure of the attempt. */
function codeAfter({ rest, isGivenBack }: Retry): Code[] {
  const nodes: Node[] = [];
  for (let path = rest; path && (isGivenBack || path.facts.fallible); path = path.tail) nodes.push(path.head);
  return nodes.flatMap(codesIn);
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

function byEffects(code: Code, rule: Rule): Cause {
  const { advisesAttributes } = code.place.file.dialect;
  const waiver = advisesAttributes ? `mark "${writtenName(rule)}" #memo` : "build with --cache";
  return {
    code,
    why: `Effects keep the result from being reused. Parse the common start once, or ${waiver} if they need not repeat.`,
    note: advisesAttributes
      ? `This code counts as having effects. If it has none, mark "${code.rule}" #pure.`
      : "This code may have effects.",
  };
}

function byState(code: Code): Cause {
  return {
    code,
    why: "Each attempt has a state of its own, so the result is not reused. Set the state once, before the alternatives part.",
    note: "This puts a new object into the state.",
  };
}

function byChange(code: Code): Cause {
  return {
    code,
    why: "A result that code may have changed is not reused. Parse the common start once, or change a copy.",
    note: "This code may change the value of a label.",
  };
}

function firstPlace(nodes: Node[], { within }: Retry): Place {
  return nodes.find((node) => node.place)?.place ?? within.place;
}

function report(rule: Rule, place: Place, { code, why, note }: Cause, problems: Problems): void {
  const problem = `When this is given up, "${writtenName(rule)}" is parsed again, so the time doubles with each level of nesting.`;
  problems.report("exponential", `${problem} ${why}`, place, { message: note, place: code.place });
}
