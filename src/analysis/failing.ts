import { isNever } from "../ir/build.js";
import type { Grammar } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { analyse } from "./facts.js";
import { OBSERVABLE, Trait } from "./traits.js";

/** Whether it is a sequence that must fail, as one with `[]` does, and whose try shows only in an error. */
export function isHopeless(node: Node, grammar: Grammar): boolean {
  if (node.kind !== "sequence" || !node.items.some(isNeverUnderNotes)) return false;
  return !analyse(grammar).has(node, OBSERVABLE | Trait.hard | Trait.runsCode);
}

function isNeverUnderNotes(node: Node): boolean {
  return node.kind === "note" ? isNeverUnderNotes(node.body) : isNever(node);
}
