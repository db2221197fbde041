import { analyse } from "../analysis/facts.js";
import { reachable } from "../analysis/graph.js";
import { Act } from "../analysis/traits.js";
import { liveVariables, mapLiveChildren, onlyMakesValue } from "../analysis/used-values.js";
import { NOTHING } from "../ir/build.js";
import { entryRules, ruleNamed, withRules, type Grammar, type Rule } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode } from "../ir/nodes.js";

/**
 * !(a:A $B { return [a] })  =>  !(A[match] B[match])
 * A value that nothing reads is not made, but an action that is more than inert still runs. A rule that is called
 * both for its value and without gets a variant, unless that would copy a cycle or split a memo.
 */
export function dropUnusedValues(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const valued = rulesWithUsedValues(grammar);
  const made = new Map<string, Rule<"optimized">>();
  const variant = (name: string, used: boolean): string => {
    const rule = ruleNamed(grammar, name);
    const splits = !used && valued.has(name) && !rule.memo && !(analysis.ofRule(name).traits & Act.heavy);
    const chosen = splits ? `${name}[match]` : name;
    if (!made.has(chosen))
      made.set(chosen, {
        ...rule,
        name: chosen,
        valued: !splits && valued.has(name),
        ...(splits && { valuedRule: name }),
      });
    return chosen;
  };
  for (const name of entryRules(grammar)) variant(name, true);
  const rules: Rule<"optimized">[] = [];
  for (const rule of made.values())
    rules.push({ ...rule, body: stripped(rule, (call, used) => ({ ...call, rule: variant(call.rule, used) })) });
  const order = new Map([...grammar.rules.keys()].map((name, index) => [name, index]));
  const rank = ({ name, valuedRule }: Rule): number => order.get(name) ?? order.get(valuedRule!)!;
  return withRules(
    grammar,
    rules.sort((a, b) => rank(a) - rank(b)),
  );
}

function rulesWithUsedValues(grammar: Grammar<"optimized">): Set<string> {
  const usedBy = (rule: Rule<"optimized">): string[] => {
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

function stripped(
  { body, valued }: Rule<"optimized">,
  redirect: (call: NodeOf<"call", "optimized">, used: boolean) => OptimizedNode,
): OptimizedNode {
  const live = liveVariables(body, valued);
  const strip = (node: OptimizedNode, used: boolean): OptimizedNode => {
    if (node.kind === "call") return redirect(node, used);
    if (node.kind === "bind" && !live.has(node.variable)) return strip(node.body, used);
    if (!used && (node.kind === "text" || node.kind === "joinable")) return strip(node.body, false);
    if (!used && onlyMakesValue(node)) return NOTHING;
    return mapLiveChildren(!used && node.kind === "sequence" ? { ...node, keep: [] } : node, used, live, strip);
  };
  return strip(body, valued);
}
