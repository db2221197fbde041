import { isNever } from "../ir/build.js";
import type { Grammar } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { analyse } from "./facts.js";
import { OBSERVABLE, Act } from "./traits.js";

/** Whether it is a sequence that must fail, as one with `[]` does, and that has no effect but on error messages. */
export function failsUnobserved(node: Node, grammar: Grammar): boolean {
  if (node.kind !== "sequence" || !node.items.some(isNeverUnderNotes)) return false;
  return !analyse(grammar).has(node, OBSERVABLE | Act.hard | Act.runsCode);
}

function isNeverUnderNotes(node: Node): boolean {
  return node.kind === "note" ? isNeverUnderNotes(node.body) : isNever(node);
}
