import type { Node, Variable } from "./nodes.js";
import { childrenOf, readsOf } from "./traverse.js";

/** All that sets a node apart, but for its children, variables and code. */
function signature(node: Node): unknown {
  switch (node.kind) {
    case "literal":
      return [node.text, node.ignoreCase];
    case "class":
      return node.set;
    case "regex":
      return [node.source, node.flags];
    case "constant":
      return [typeof node.value, Object.is(node.value, -0) ? "-0" : String(node.value)];
    case "fail":
    case "commit":
      return node.message;
    case "sequence":
      return node.keep;
    case "repeat":
      return [node.min, node.max, node.joined].map((bound) =>
        typeof bound === "object" && bound !== null ? "variable" : bound,
      );
    case "lookahead":
      return [node.negative, node.behind];
    case "predicate":
      return node.negative;
    case "call":
      return [node.rule, node.level];
    case "slice":
    case "action":
      return node.from?.recorded;
    case "build":
      return [node.name, node.fields, node.from.recorded];
    case "operator":
      return [node.level, node.ceiling];
    case "padded":
      return node.record;
    case "recover":
    case "alarm":
    case "ifAlarmed":
      return node.site;
    case "note":
      return [node.note.type, "text" in node.note && node.note.text];
    case "depth":
      return node.counter;
    case "anyOrder":
      return node.counts;
    case "nest":
      return node.trail;
    case "margin":
      return node.deeper;
    case "token":
      return node.standing;
    case "level":
      return node.marker;
    case "until":
      return node.text;
    case "words":
      return node.texts;
    case "dispatch":
      return node.sets;
    default:
      return null;
  }
}

/** Whether two nodes match alike and give the same value. Variables that they bind themselves may differ in name. */
export function sameNode(a: Node, b: Node): boolean {
  return a === b || (a.kind === b.kind && sameWith(a, b, new Map()));
}

function sameWith(a: Node, b: Node, paired: Map<Variable, Variable>): boolean {
  if (a.kind !== b.kind || JSON.stringify(signature(a)) !== JSON.stringify(signature(b))) return false;
  if ("code" in a && "code" in b && a.code !== b.code) return false;
  if (a.kind === "bind" && b.kind === "bind") paired.set(a.variable, b.variable);
  if (a.kind === "fold" && b.kind === "fold") paired.set(a.left, b.left);
  return (
    pairwise(readsOf(a), readsOf(b), (x, y) => (paired.get(x) ?? x) === y) &&
    pairwise(childrenOf(a), childrenOf(b), (x, y) => sameWith(x, y, paired))
  );
}

function pairwise<Item>(a: Item[], b: Item[], same: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index]!));
}
