/** On bytes and tokens, a label's value is not its text. Finds the labels that are used as if it were. */
import { reachable } from "../analysis/graph.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Grammar } from "../ir/grammar.js";
import { isOneOf } from "../ir/kinds.js";
import type { Count, SurfaceNode, Variable } from "../ir/nodes.js";
import { descendants, mapChildren } from "../ir/traverse.js";
import { isLibrary } from "../resolve/library.js";

const NO_COUNT = "is used as a count, but holds a list, not a number. Read the number with";
const NOT_ITS_BYTES = "holds a decoded value, so %same would not find its bytes. Label the bytes themselves, with $.";

/** Errs towards silence: it does not look into the grammar's own code. */
export function checkLabels(grammar: Grammar<"surface">, problems: Problems): void {
  const { kind } = grammar.input;
  if (kind === "text") return;
  const nodes = [...grammar.rules.values()].flatMap(({ body }) => descendants(body));
  const bodies = new Map(nodes.flatMap((node) => (node.kind === "bind" ? [[node.variable, node.body]] : [])));
  const passed = new Map<Variable, Variable[]>();
  for (const call of nodes.filter((node) => node.kind === "call")) {
    const { params } = ruleNamed(grammar, call.rule);
    params.forEach((param, index) => passed.set(param, [...(passed.get(param) ?? []), call.args[index]!]));
  }

  const check = (counts: (Count | null)[], isWrong: (source: SurfaceNode) => boolean, message: string): void => {
    const used = counts.filter((count) => typeof count === "object" && count !== null);
    for (const label of reachable(used, (variable) => passed.get(variable) ?? [])) {
      const body = bodies.get(label);
      if (label.place && body && [...reachable([body], (node) => sourcesOf(node, grammar))].some(isWrong))
        problems.report("input", `The label "${label.name}" ${message}`, label.place);
    }
  };
  check(nodes.flatMap(countsOf), isList, `${NO_COUNT} ${kind === "bytes" ? "%nat, %u8 or " : ""}an action.`);
  const repeated = nodes.flatMap((node) => (node.kind === "same" ? node.variable : []));
  if (kind === "bytes") check(repeated, isDecoded, NOT_ITS_BYTES);
}

function countsOf(node: SurfaceNode): (Count | null)[] {
  return node.kind === "repeat" ? [node.min, node.max] : isOneOf(node, "take", "within") ? [node.count] : [];
}

/** The nodes whose values are this one's, or its items. */
function sourcesOf(node: SurfaceNode, grammar: Grammar<"surface">): SurfaceNode[] {
  if (node.kind === "call") return [ruleNamed(grammar, node.rule).body];
  const sources: SurfaceNode[] = [];
  mapChildren(node, (child, isUsed) => {
    if (isUsed) sources.push(child);
    return child;
  });
  return sources;
}

function isList(node: SurfaceNode): boolean {
  if (node.kind === "sequence") return typeof node.keep !== "number";
  return isOneOf(node, "text", "slice") ? node.as === "items" : isOneOf(node, "repeat", "greedy", "anyOrder");
}

function isDecoded(node: SurfaceNode): boolean {
  if (node.kind === "action") return isLibrary(node.code.place.file);
  return node.kind === "text" && ![undefined, "item", "items", "u8"].includes(node.as);
}
