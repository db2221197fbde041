import { isProducer } from "../ir/kinds.js";
import type { Node, Stage, Variable } from "../ir/nodes.js";
import { mapChildren } from "../ir/traverse.js";
import { readsOf } from "../ir/variables.js";

/** Whether nothing could tell that it was left out, if nothing reads its value. Errs towards false. */
export function onlyMakesValue(node: Node): boolean {
  if (node.kind === "action") return node.code.facts.inert && !node.code.facts.effects;
  return isProducer(node);
}

/** As `mapChildren`, but a binding or a fold whose variable is not `live` does not use its children's values. */
export function mapLiveChildren<S extends Stage>(
  node: Node<S>,
  used: boolean,
  live: ReadonlySet<Variable>,
  change: (child: Node<S>, used: boolean) => Node<S>,
): Node<S> {
  const feedsNothing = node.kind === "bind" ? !live.has(node.variable) : node.kind === "fold" && !live.has(node.left);
  return mapChildren(node, (child, childUsed) => change(child, feedsNothing ? used : childUsed), used);
}

/** The variables whose values matter, given whether that of the whole body does. Exact. */
export function liveVariables(body: Node, valued: boolean): Set<Variable> {
  const live = new Set<Variable>();
  const visit = (node: Node, used: boolean): Node => {
    if (used || !onlyMakesValue(node)) for (const variable of readsOf(node)) live.add(variable);
    return mapLiveChildren(node, used, live, visit);
  };
  for (let known = -1; known < live.size;) {
    known = live.size;
    visit(body, valued);
  }
  return live;
}
