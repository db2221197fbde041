import { analyse, isDecidedByFirst, type Analysis } from "../analysis/facts.js";
import { leadingCalls } from "../analysis/leading.js";
import { asCharSet, choice, isOpenLoop, itemsOf, onlyProduces, unbound } from "../ir/build.js";
import { wholeUnits } from "../ir/char-set.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import { rareUnits } from "../ir/input.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { CODE_UNITS, covers, difference, intersection, overlaps, union, type Ranges } from "../ir/ranges.js";

/** Alternatives that exclude each other by their first code unit, or one that must be tried whatever comes. */
type Layer = { cases: Map<string, { set: Ranges; items: OptimizedNode[] }>; units: Ranges } | { always: OptimizedNode };

/**
 * "if" A / [0-9] B / "in" C / Name  =>  %dispatch<[i] -> "if" A / "in" C, [0-9] -> [0-9] B> / %dispatch<[a-z] -> Name>
 * An attempt is left out where the next code unit says that it would fail without doing anything observable. An
 * alternative moves up only past those that start differently.
 */
export function dispatchChoices(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const rare = rareUnits(grammar.input);
  const guarded = (attempt: OptimizedNode): OptimizedNode => {
    const facts = analysis.of(attempt);
    const savesCall =
      attempt.kind !== "dispatch" && attempt.kind !== "choice" && leadingCalls(attempt, analysis).length;
    const isSelective = isDecidedByFirst(facts) && !covers(facts.first, CODE_UNITS);
    return savesCall && isSelective
      ? { kind: "dispatch", items: [attempt], sets: [guardFor(facts.first, rare)] }
      : attempt;
  };
  return rewrite(grammar, (node) => {
    if (node.kind === "choice") return choice(layersOf(node.items, analysis).map((layer) => nodeOf(layer, rare)));
    return node.kind === "repeat" && !node.delimiter ? { ...node, body: guarded(node.body) } : node;
  });
}

function layersOf(items: OptimizedNode[], analysis: Analysis<"optimized">): Layer[] {
  const layers: Layer[] = [];
  let settled: Ranges = [];
  for (const item of items) {
    const facts = analysis.of(item);
    if (!isDecidedByFirst(facts)) {
      layers.push({ always: item });
      continue;
    }
    const set = difference(facts.first, settled);
    if (set.length > 0) addCase(layers, set, item);
    settled = union(settled, certainUnits(item, analysis));
  }
  return layers;
}

function addCase(layers: Layer[], set: Ranges, item: OptimizedNode): void {
  const key = set.join();
  const rival = layers.findLastIndex((layer) => "always" in layer || overlaps(layer.units, set));
  const [before, after = { cases: new Map(), units: [] }] = [layers[rival], layers[rival + 1]];
  if (before && "cases" in before && before.cases.has(key)) before.cases.get(key)!.items.push(item);
  else if ("cases" in after)
    layers[rival + 1] = { cases: after.cases.set(key, { set, items: [item] }), units: union(after.units, set) };
}

function nodeOf(layer: Layer, rare: Ranges): OptimizedNode {
  if ("always" in layer) return layer.always;
  const cases = [...layer.cases.values()];
  const sets = cases.map(({ set }) => (cases.length === 1 ? guardFor(set, rare) : set));
  return { kind: "dispatch", items: cases.map(({ items }) => choice(items)), sets };
}

/** A lone guard may let too much pass, and needs only a small table if it does so for all the rare units. */
function guardFor(set: Ranges, rare: Ranges): Ranges {
  return intersection(set, rare).length > 2 ? union(set, rare) : set;
}

/** The next code units at which the node cannot fail in the ordinary way. Errs towards too few. */
function certainUnits(node: OptimizedNode, analysis: Analysis<"optimized">): Ranges {
  const inner = unbound(node);
  const set = asCharSet(inner);
  if (set) return wholeUnits(set);
  if (inner.kind === "text" || (isOpenLoop(inner) && asCharSet(inner.body))) return certainUnits(inner.body, analysis);
  if (inner.kind !== "sequence") return [];
  const [head, ...rest] = itemsOf(inner).filter((item) => !onlyProduces(item));
  return head && !analysis.ofSequence(rest).fallible ? certainUnits(head, analysis) : [];
}
