/** Finds the references to a rule at the edges of one of its alternatives. */
import { get, isZeroWidth, noted } from "../../ir/build.js";
import type { Rule } from "../../ir/grammar.js";
import { isOneOf } from "../../ir/kinds.js";
import type { NodeOf, SurfaceNode, Variable } from "../../ir/nodes.js";

/** What a step of a fold has in place of its left operand. */
export interface LeftOperand {
  value: Variable;
  start: Variable;
}

function isOwnCall(node: SurfaceNode, rule: Rule<"surface">): boolean {
  return node.kind === "call" && node.rule === rule.name && node.args.every((arg, index) => arg === rule.params[index]);
}

function isSeenThrough(node: SurfaceNode): node is NodeOf<"bind" | "commit" | "try" | "note" | "recover", "surface"> {
  return isOneOf(node, "bind", "commit", "try", "note", "recover");
}

function isMark(node: SurfaceNode): node is NodeOf<"bind", "surface"> {
  return node.kind === "bind" && node.body.kind === "position";
}

/** The alternative with its left operand already parsed, or `null` if it does not always start with the rule. */
export function withLeftOperand(node: SurfaceNode, rule: Rule<"surface">, left: LeftOperand): SurfaceNode | null {
  if (isOwnCall(node, rule)) return get(left.value);
  if (isSeenThrough(node)) {
    const body = withLeftOperand(node.body, rule, left);
    if (!body) return null;
    const hasStart = node.kind === "commit" || (node.kind === "note" && node.note.type !== "alternative");
    return hasStart ? noted({ type: "operand" }, { ...node, body }) : { ...node, body };
  }
  if (node.kind === "choice") {
    const items = node.items.map((item) => withLeftOperand(item, rule, left));
    return items.every((item) => item !== null) ? { ...node, items } : null;
  }
  if (node.kind !== "sequence") return null;
  const index = node.items.findIndex((item) => !isMark(item));
  const first = index < 0 ? null : withLeftOperand(node.items[index]!, rule, left);
  if (!first) return null;
  const marks = node.items.slice(0, index).map((mark) => ({ ...mark, body: get(left.start) }));
  return { ...node, items: [...marks, first, ...node.items.slice(index + 1)] };
}

/** The alternative with its right operand parsed at `level`, or `null` if it never ends with the rule. */
export function withRightOperand(node: SurfaceNode, rule: Rule<"surface">, level: number | null): SurfaceNode | null {
  if (node.kind === "call") return isOwnCall(node, rule) ? { ...node, level } : null;
  if (isSeenThrough(node)) {
    const body = withRightOperand(node.body, rule, level);
    return body && { ...node, body };
  }
  if (node.kind === "choice" && !node.optional) {
    const items = node.items.map((item) => withRightOperand(item, rule, level));
    return items.some(Boolean) ? { ...node, items: items.map((item, index) => item ?? node.items[index]!) } : null;
  }
  if (node.kind !== "sequence") return null;
  const index = node.items.findLastIndex((item) => !isZeroWidth(item));
  const last = index < 0 ? null : withRightOperand(node.items[index]!, rule, level);
  return last && { ...node, items: node.items.with(index, last) };
}

export function hasOperand(node: SurfaceNode, rule: Rule<"surface">): boolean {
  const left: LeftOperand = { value: { name: "left" }, start: { name: "start" } };
  return (withLeftOperand(node, rule, left) ?? withRightOperand(node, rule, null)) !== null;
}
