import type { Node, Variable } from "./nodes.js";
import { childrenOf } from "./traverse.js";
import { unreachable } from "./unreachable.js";
import { bindsOf, readsOf } from "./variables.js";

/** All that sets a node apart, but for its children, variables and code. */
function signature(node: Node): unknown {
  switch (node.kind) {
    case "literal":
    case "until":
      return node.text;
    case "caseless":
      return [node.text, node.dialect.caseless];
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
      return [node.min, node.max, node.joined, node.mustFit].map((bound) =>
        typeof bound === "object" && bound !== null ? "variable" : bound,
      );
    case "take":
    case "within":
      return typeof node.count === "number" && node.count;
    case "text":
      return node.as;
    case "lookahead":
      return [node.negative, node.behind];
    case "predicate":
      return node.negative;
    case "call":
      return [node.rule, node.level];
    case "slice":
      return [node.from.recorded, node.as];
    case "action":
      return node.from?.recorded;
    case "build":
      return [node.name, node.shape, node.fields, node.from?.recorded];
    case "operator":
      return [node.level, node.maxLevel];
    case "skipThen":
      return node.record;
    case "recover":
    case "enablePrecheck":
    case "precheck":
      return node.site;
    case "note":
      return [node.note.type, "text" in node.note && node.note.text];
    case "annotate":
      return [node.as, node.text];
    case "depth":
      return node.counter;
    case "anyOrder":
      return node.counts;
    case "nest":
      return node.memo;
    case "margin":
      return node.deeper;
    case "token":
      return node.skipsFirst;
    case "level":
      return node.marker;
    case "words":
      return node.texts;
    case "dispatch":
      return node.sets;
    case "end":
    case "same":
    case "jump":
    case "aligned":
    case "position":
    case "get":
    case "bind":
    case "try":
    case "choice":
    case "longest":
    case "greedy":
    case "fold":
    case "joinable":
    case "skipping":
      return null;
    default:
      return unreachable(node);
  }
}

/** Whether two nodes match alike and give the same value. Variables that they bind themselves may differ in name. */
export function sameNode(a: Node, b: Node): boolean {
  return a === b || (a.kind === b.kind && sameWith(a, b, new Map()));
}

function sameWith(a: Node, b: Node, paired: Map<Variable, Variable>): boolean {
  if (a.kind !== b.kind || JSON.stringify(signature(a)) !== JSON.stringify(signature(b))) return false;
  if ("code" in a && "code" in b && a.code !== b.code) return false;
  bindsOf(a).forEach((variable, index) => paired.set(variable, bindsOf(b)[index]!));
  return (
    pairwise(readsOf(a), readsOf(b), (x, y) => (paired.get(x) ?? x) === y) &&
    pairwise(childrenOf(a), childrenOf(b), (x, y) => sameWith(x, y, paired))
  );
}

function pairwise<Item>(a: Item[], b: Item[], same: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index]!));
}
