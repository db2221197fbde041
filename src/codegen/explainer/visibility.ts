/** Which failures can reach an error. The explainer need not note the others. */
import type { Analysis } from "../../analysis/facts.js";
import { reachable } from "../../analysis/graph.js";
import { ruleNamed, type Grammar } from "../../ir/grammar.js";
import { isOneOf } from "../../ir/kinds.js";
import type { CoreNode } from "../../ir/nodes.js";
import { childrenOf, descendants } from "../../ir/traverse.js";
import { MOST_BYTES } from "../../runtime/inputs/bytes.js";

export function hidesExpectations(node: CoreNode): boolean {
  if (node.kind === "lookahead") return !node.reported;
  return node.kind === "note" && ["name", "keyword", "hide"].includes(node.note.type);
}

function reportedCalls(node: CoreNode): string[] {
  if (node.kind === "call") return [node.rule];
  return hidesExpectations(node) ? [] : childrenOf(node).flatMap(reportedCalls);
}

/** The rules whose expectations can reach a message. */
export function reportedRules(grammar: Grammar<"core">, recoveries: Iterable<CoreNode>): ReadonlySet<string> {
  const starts = grammar.entries.flatMap(({ whole, prefix, rest }) => [whole, prefix ?? [], rest ?? []].flat());
  const roots = [...starts, ...[...recoveries].flatMap(reportedCalls)];
  return reachable(roots, (name) => reportedCalls(ruleNamed(grammar, name).body));
}

function saysMore(node: CoreNode): boolean {
  if (node.kind === "note") return ["explain", "context", "keyword", "judge"].includes(node.note.type);
  if (node.kind === "commit" || node.kind === "fail") return node.message !== null;
  if (node.kind === "take") return typeof node.count !== "number" || node.count > MOST_BYTES;
  if (node.kind === "repeat") return node.mustFit === true;
  return isOneOf(node, "aligned", "recover", "within");
}

/** A test for expressions that may fail with what gets past a display name: a message, a reason, a hint or a context. */
export function passesNames({ calls, grammar }: Analysis<"core">): (node: CoreNode) => boolean {
  const rules = new Set<string>();
  const test = (node: CoreNode): boolean =>
    descendants(node).some((inner) => saysMore(inner) || (inner.kind === "call" && rules.has(inner.rule)));
  for (const { members } of calls.components)
    if (members.some((name) => test(ruleNamed(grammar, name).body))) for (const name of members) rules.add(name);
  return test;
}
