import { mapRules, type Grammar, type Rule } from "./grammar.js";
import type { Node, SpanStart, Variable } from "./nodes.js";

/** Most nodes are one of these, so they take a short cut. */
const LEAVES: ReadonlySet<Node["kind"]> = new Set(["call", "literal", "class", "action", "constant"]);

/**
 * Rebuilds a node from its changed children, in the order in which they run; the same node if none changed.
 * `used` says whether the node's value is read, and the callback learns the same of each child.
 */
export function mapChildren(node: Node, change: (child: Node, used: boolean) => Node, used = true): Node {
  if (LEAVES.has(node.kind)) return node;
  let changed = false;
  const visit = (child: Node, childUsed: boolean): Node => {
    const result = change(child, childUsed);
    changed ||= result !== child;
    return result;
  };
  const fields = changedFields(node, visit, used);
  return changed ? ({ ...node, ...fields } as Node) : node;
}

function changedFields(node: Node, visit: (child: Node, used: boolean) => Node, used: boolean): object | undefined {
  switch (node.kind) {
    case "sequence": {
      const { items, keep } = node;
      if (!used || typeof keep === "number") return { items: items.map((item, i) => visit(item, used && i === keep)) };
      const kept = new Set(keep);
      return { items: items.map((item, index) => visit(item, kept.has(index))) };
    }
    case "choice":
    case "longest":
    case "anyOrder":
    case "dispatch":
      return { items: node.items.map((item) => visit(item, used)) };
    case "repeat":
      return { body: visit(node.body, used), delimiter: node.delimiter && visit(node.delimiter, false) };
    case "bind":
      return { body: visit(node.body, true) };
    case "text":
    case "lookahead":
      return { body: visit(node.body, false) };
    case "fold":
      return { seed: visit(node.seed, true), step: visit(node.step, true) };
    case "padded":
    case "skipping":
      return { skip: visit(node.skip, false), body: visit(node.body, used) };
    case "recover":
      return {
        body: visit(node.body, used),
        sync: visit(node.sync, false),
        skip: node.skip && visit(node.skip, false),
      };
    case "greedy":
      return { end: visit(node.end, false), body: visit(node.body, used) };
    case "nest":
      return {
        ignore: visit(node.ignore, false),
        close: visit(node.close, false),
        open: visit(node.open, false),
        any: visit(node.any, false),
      };
    default:
      return "body" in node ? { body: visit(node.body, used) } : undefined;
  }
}

export function childrenOf(node: Node): Node[] {
  if (LEAVES.has(node.kind)) return [];
  if ("items" in node) return node.items;
  const children: Node[] = [];
  changedFields(node, (child) => (children.push(child), child), false);
  return children;
}

/** The node and all below it, parents first. */
export function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of childrenOf(node)) descendants(child, found);
  return found;
}

/** Rewrites from the leaves up. */
export function rewriteNode(node: Node, change: (node: Node, used: boolean) => Node, used = true): Node {
  return change(
    mapChildren(node, (child, childUsed) => rewriteNode(child, change, childUsed), used),
    used,
  );
}

export function rewrite(grammar: Grammar, change: (node: Node, used: boolean, rule: Rule) => Node): Grammar {
  return mapRules(grammar, (rule) => {
    const body = rewriteNode(rule.body, (node, used) => change(node, used, rule), rule.valued);
    return body === rule.body ? rule : { ...rule, body };
  });
}

/** The variables that this node itself reads. */
export function readsOf(node: Node): Variable[] {
  if (node.kind === "get" || node.kind === "same") return [node.variable];
  if (node.kind === "repeat")
    return [node.min, node.max].filter((bound) => typeof bound === "object" && bound !== null);
  const args = "args" in node ? node.args : [];
  return "from" in node && node.from ? [...args, node.from.variable] : args;
}

export function variablesRead(node: Node): Set<Variable> {
  return new Set(descendants(node).flatMap(readsOf));
}

/** Renames the variables that this node itself binds or reads. */
export function renameVariables(node: Node, rename: (variable: Variable) => Variable): Node {
  const start = (from: SpanStart): SpanStart => ({ ...from, variable: rename(from.variable) });
  const bound = <Fixed extends number | null>(count: Fixed | Variable): Fixed | Variable =>
    typeof count === "object" && count !== null ? rename(count) : count;
  switch (node.kind) {
    case "bind":
    case "get":
    case "same":
      return { ...node, variable: rename(node.variable) };
    case "fold":
      return { ...node, left: rename(node.left) };
    case "repeat":
      return { ...node, min: bound(node.min), max: bound(node.max) };
    case "call":
    case "predicate":
      return { ...node, args: node.args.map(rename) };
    case "action":
      return { ...node, args: node.args.map(rename), from: node.from && start(node.from) };
    case "build":
      return { ...node, args: node.args.map(rename), from: start(node.from) };
    case "slice":
      return { ...node, from: start(node.from) };
    default:
      return node;
  }
}

export function nodeCount(node: Node): number {
  return childrenOf(node).reduce((count, child) => count + nodeCount(child), 1);
}
