import { calleesOf } from "../../analysis/calls.js";
import { reachable } from "../../analysis/graph.js";
import { alternativesOf, noted } from "../../ir/build.js";
import { bodyFor, ruleNamed, type Grammar, type Rule } from "../../ir/grammar.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import { mapChildren } from "../../ir/traverse.js";
import { hasOperand } from "./operands.js";

/** How many templates are looked into for one alternative. Templates that double would else take exponential time. */
const MOST_OPENED = 50;

/**
 * E = #left Infix<E, "+">     Infix<X, Op> = X Op X   =>   E = #left E "+" E
 * Only a template with the rule at one of its edges is opened.
 */
export function openTemplates(
  alternative: SurfaceNode,
  rule: Rule<"surface">,
  grammar: Grammar<"surface">,
): SurfaceNode {
  let budget = MOST_OPENED;
  const open = (node: SurfaceNode): SurfaceNode => {
    if (node.kind !== "call") return mapChildren(node, open);
    const callee = ruleNamed(grammar, node.rule);
    if (!canOpen(callee, rule, grammar) || budget-- <= 0) return node;
    const body = open(bodyFor(callee, node.args));
    if (!hasOperand(body, rule)) return node;
    return callee.notes.reduce((inner, note) => (note.type === "rule" ? inner : noted(note, inner)), body);
  };
  return open(alternative);
}

/** It must skip as the rule does, and have no levels or recursion of its own. */
function canOpen(callee: Rule<"surface">, rule: Rule<"surface">, grammar: Grammar<"surface">): boolean {
  const isTemplate = (name: string): boolean => name !== rule.name && ruleNamed(grammar, name).origin === "template";
  const templatesIn = (name: string): string[] => calleesOf(ruleNamed(grammar, name).body).filter(isTemplate);
  return (
    isTemplate(callee.name) &&
    (callee.home === rule.home || !grammar.skipRules.has(callee.home)) &&
    !alternativesOf(callee.body).some(({ kind }) => kind === "level") &&
    !reachable(templatesIn(callee.name), templatesIn).has(callee.name)
  );
}
