import { analyse } from "../analysis/facts.js";
import { reachable } from "../analysis/graph.js";
import { liveVariables, mapLiveChildren, onlyMakesValue } from "../analysis/used-values.js";
import { NOTHING } from "../ir/build.js";
import { entryRules, ruleNamed, withRules, type Grammar, type Rule } from "../ir/grammar.js";
import type { Node, NodeOf } from "../ir/nodes.js";

const MATCH_ONLY = "[match]";

/** For the variant that makes no value, the rule that it was made from. Any other name stays. */
export function valuedName(rule: string): string {
  return rule.endsWith(MATCH_ONLY) ? rule.slice(0, -MATCH_ONLY.length) : rule;
}

/**
 * !(a:A $B { return [a] })  =>  !(A[match] B[match])
 * A value that nothing reads is not made, but an action that is more than inert still runs. A rule that is called
 * both for its value and without gets a variant, unless that would copy a cycle or split what is reused.
 */
export function dropUnusedValues(grammar: Grammar): Grammar {
  const heavy = analyse(grammar).calls.heavyRules();
  const valued = rulesWithUsedValues(grammar);
  const made = new Map<string, Rule>();
  const variant = (name: string, used: boolean): string => {
    const rule = ruleNamed(grammar, name);
    const splits = !used && valued.has(name) && !rule.reuse && !heavy.has(name);
    const chosen = splits ? name + MATCH_ONLY : name;
    if (!made.has(chosen)) made.set(chosen, { ...rule, name: chosen, valued: !splits && valued.has(name) });
    return chosen;
  };
  for (const name of entryRules(grammar)) variant(name, true);
  const rules: Rule[] = [];
  for (const rule of made.values())
    rules.push({ ...rule, body: stripped(rule, (call, used) => ({ ...call, rule: variant(call.rule, used) })) });
  const order = new Map([...grammar.rules.keys()].map((name, index) => [name, index]));
  const rank = ({ name }: Rule): number => order.get(name) ?? order.get(valuedName(name))!;
  return withRules(
    grammar,
    rules.sort((a, b) => rank(a) - rank(b)),
  );
}

function rulesWithUsedValues(grammar: Grammar): Set<string> {
  const usedBy = (rule: Rule): string[] => {
    const names: string[] = [];
    stripped(rule, (call, used) => (used && names.push(call.rule), call));
    return names;
  };
  const rules = [...grammar.rules.values()];
  const roots = [
    ...entryRules(grammar).filter((name) => ruleNamed(grammar, name).valued),
    // A seed always carries its value.
    ...rules.flatMap((rule) => (rule.growth ? [rule.name] : usedBy({ ...rule, valued: false }))),
  ];
  return reachable(roots, (name) => usedBy(ruleNamed(grammar, name)));
}

function stripped({ body, valued }: Rule, redirect: (call: NodeOf<"call">, used: boolean) => Node): Node {
  const live = liveVariables(body, valued);
  const strip = (node: Node, used: boolean): Node => {
    if (node.kind === "call") return redirect(node, used);
    if (node.kind === "bind" && !live.has(node.variable)) return strip(node.body, used);
    if (!used && (node.kind === "text" || node.kind === "joinable")) return strip(node.body, false);
    if (!used && onlyMakesValue(node)) return NOTHING;
    return mapLiveChildren(!used && node.kind === "sequence" ? { ...node, keep: [] } : node, used, live, strip);
  };
  return strip(body, valued);
}
