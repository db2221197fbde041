import { asCharSet } from "../ir/build.js";
import type { Grammar } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { analyse } from "./facts.js";
import { OBSERVABLE, Trait } from "./traits.js";

/** Whether it is a sequence that holds `[]`, and so fails, and that shows nothing of its try except in an error. */
export function isHopeless(node: Node, grammar: Grammar): boolean {
  if (node.kind !== "sequence" || !node.items.some(isEmptyClass)) return false;
  return !analyse(grammar).has(node, OBSERVABLE | Trait.hard | Trait.runsCode);
}

function isEmptyClass(node: Node): boolean {
  return node.kind === "note" ? isEmptyClass(node.body) : asCharSet(node)?.ranges.length === 0;
}
