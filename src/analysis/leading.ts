import type { Node, Stage } from "../ir/nodes.js";
import { childrenOf } from "../ir/traverse.js";
import type { Analysis } from "./facts.js";

function untilOneConsumes<S extends Stage>(nodes: Node<S>[], analysis: Analysis): Node<S>[] {
  const index = nodes.findIndex((node) => !analysis.of(node).nullable);
  return index < 0 ? nodes : nodes.slice(0, index + 1);
}

/** The node and all below it that may start where it starts; never too few. `enters` can keep the search out of one. */
export function leadingNodes<S extends Stage>(
  node: Node<S>,
  analysis: Analysis,
  enters: (node: Node) => boolean = () => true,
): Node<S>[] {
  const found = [node];
  for (const current of found) {
    if (!enters(current)) continue;
    const inOrder = current.kind === "sequence" || current.kind === "repeat" || current.kind === "fold";
    const children = current.kind === "skipping" ? [current.body] : childrenOf(current);
    for (const child of inOrder ? untilOneConsumes(children, analysis) : children) found.push(child);
  }
  return found;
}

export function leadingCalls(node: Node, analysis: Analysis): string[] {
  return leadingNodes(node, analysis).flatMap((inner) => (inner.kind === "call" ? [inner.rule] : []));
}
