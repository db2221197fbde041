import { analyse, isDecidedByFirst, type Analysis, type Facts } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { bind, choice, constant, get, literal, sequence, unbound, underBindings } from "../ir/build.js";
import { sameNode } from "../ir/equality.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode, Variable } from "../ir/nodes.js";
import { overlaps } from "../ir/ranges.js";
import { variablesRead } from "../ir/variables.js";
import { flattenNode } from "./flatten.js";

/** Literals that start alike cost little to try in turn, so only this many become a trie. */
const FEWEST_IN_TRIE = 4;
const DEEPEST_FACTORING = 24;
const FARTHEST_MOVE = 256;

/** An alternative, with the first thing that it matches. */
interface Alternative {
  node: OptimizedNode;
  facts: Facts;
  whole: NodeOf<"sequence", "optimized">;
  at: number;
  /** Missing if it cannot be shared. */
  head: OptimizedNode | undefined;
}

/**
 * a:A "x" / B / b:A "y"  =>  shared:A (a:%get<shared> "x" / b:%get<shared> "y") / B
 * "if" / "in" / …        =>  "i" ("f" / "n" / …)
 * Only a prefix without effects that logs nothing, and whose value no failed alternative can have changed. An
 * alternative moves up only past those that start differently.
 */
export function factorPrefixes(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const factor = (node: OptimizedNode, used: boolean, depth: number): OptimizedNode => {
    if (node.kind !== "choice" || depth > DEEPEST_FACTORING) return node;
    const groups = groupByHead(node.items.map((item) => alternativeOf(item, analysis)));
    const items = groups.flatMap((group) => {
      return isWorthSharing(group)
        ? shareHead(group, used, (tails) => factor(tails, used, depth + 1))
        : group.map(({ node }) => node);
    });
    return items.length === node.items.length ? node : choice(items);
  };
  return rewrite(grammar, (node, used) => factor(node, used, 0));
}

/** A head that is the same in all is shared even if it is cheap, since what follows it may be the same too. */
function isWorthSharing([first, ...others]: Alternative[]): boolean {
  const isTrie = others.some(({ head }) => !sameNode(head!, first!.head!));
  return others.length + 1 >= (isTrie ? FEWEST_IN_TRIE : 2);
}

function alternativeOf(node: OptimizedNode, analysis: Analysis<"optimized">): Alternative {
  const whole: NodeOf<"sequence", "optimized"> =
    node.kind === "sequence" ? node : { kind: "sequence", items: [node], keep: 0 };
  const at = whole.items.findIndex((item) => !["position", "get", "constant"].includes(unbound(item).kind));
  const head = at < 0 ? undefined : unbound(whole.items[at]!);
  const canShare =
    head &&
    head.kind !== "operator" &&
    !analysis.has(head, Act.effects | Act.logs) &&
    !readsAny([head], boundIn(whole.items.slice(0, at))) &&
    !mayChangeThenFail(whole.items.slice(at), analysis);
  return { node, facts: analysis.of(node), whole, at, head: canShare ? head : undefined };
}

function boundIn(items: OptimizedNode[]): Variable[] {
  return items.flatMap((item) => (item.kind === "bind" ? [item.variable, ...boundIn([item.body])] : []));
}

function readsAny(nodes: OptimizedNode[], variables: Variable[]): boolean {
  return variables.length > 0 && nodes.some((node) => variables.some((each) => variablesRead(node).has(each)));
}

/** Whether the value of the first item may be changed by a later one, and the sequence still fail. */
function mayChangeThenFail(items: OptimizedNode[], analysis: Analysis<"optimized">): boolean {
  const undecided = items.slice(1, items.findLastIndex((item) => analysis.of(item).fallible) + 1);
  return undecided.some((item) => analysis.has(item, Act.mutates)) && readsAny(undecided, boundIn([items[0]!]));
}

function groupByHead(alternatives: Alternative[]): Alternative[][] {
  const groups: Alternative[][] = [];
  for (const alternative of alternatives) {
    const rival = groups
      .slice(-FARTHEST_MOVE)
      .findLast((group) => startAlike(group[0]!, alternative) || !group.every((each) => exclusive(each, alternative)));
    if (rival && startAlike(rival[0]!, alternative)) rival.push(alternative);
    else groups.push([alternative]);
  }
  return groups;
}

function startAlike({ head: a }: Alternative, { head: b }: Alternative): boolean {
  if (a?.kind === "literal" && b?.kind === "literal") return a.text[0] === b.text[0];
  return a !== undefined && b !== undefined && sameNode(a, b);
}

function exclusive({ facts: a }: Alternative, { facts: b }: Alternative): boolean {
  return isDecidedByFirst(a) && isDecidedByFirst(b) && !overlaps(a.first, b.first);
}

function shareHead(
  group: Alternative[],
  used: boolean,
  factor: (tails: OptimizedNode) => OptimizedNode,
): OptimizedNode {
  const [start, shared]: [Variable, Variable] = [{ name: "start" }, { name: "shared" }];
  const head = group[0]!.head!;
  const prefix = commonStart(group.flatMap(({ head }) => (head?.kind === "literal" ? [head.text] : [])));
  const tails = group.map(({ whole, at }) => {
    const afterHead = (own: OptimizedNode): OptimizedNode => {
      if (own.kind !== "literal") return get(shared);
      const rest = own.text.slice(prefix.length);
      return sequence([...(rest ? [literal(rest)] : []), constant(own.text)]);
    };
    const afterMark = (own: OptimizedNode): OptimizedNode => (own.kind === "position" ? get(start) : own);
    const items = whole.items.map((item, index) =>
      index > at ? item : underBindings(item, index === at ? afterHead : afterMark),
    );
    return flattenNode(flattenNode({ ...whole, items }, used), used);
  });
  const rest = factor(flattenNode(choice(tails), used));
  const read = variablesRead(rest);
  const matched = prefix ? literal(prefix) : read.has(shared) ? bind(shared, head) : head;
  return flattenNode(sequence([...(read.has(start) ? [bind(start, { kind: "position" })] : []), matched, rest]), used);
}

function commonStart([first = "", ...others]: string[]): string {
  let length = 0;
  while (length < first.length && others.every((text) => text[length] === first[length])) length++;
  return first.slice(0, length);
}
