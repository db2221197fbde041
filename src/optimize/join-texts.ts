import { analyse } from "../analysis/facts.js";
import { Textual } from "../analysis/textual.js";
import { liveVariables, mapLiveChildren } from "../analysis/used-values.js";
import { bind, get, keptIndices, textOf } from "../ir/build.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import type { NodeOf, OptimizedNode, Variable } from "../ir/nodes.js";
import { descendants, rewriteNode } from "../ir/traverse.js";
import { readsOf } from "../ir/variables.js";

/**
 * cs:[a-z]+ { return cs.join("") }        =>  $[a-z]+
 * cs:[a-z]+ { f(cs.join("")) }            =>  cs:%joinable<$[a-z]+> { f(cs.join("")) }
 * cs:(Digit "-"? Digit) { f(cs.join("")) }  =>  cs:%joinable<$(Digit "-"? Digit)> { f(cs.join("")) }
 * cs:(Char / Escape)* { f(cs.join("")) }  =>  cs:%join<(Char / Escape)*> { f(cs.join("")) }
 * No array of strings is made for a label that is only ever joined.
 */
export function joinTexts(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const textual = new Textual(analyse(grammar).calls);
  return mapRules(grammar, (rule) => {
    const labels = onlyJoined(rule.body, rule.valued);
    if (labels.size === 0) return rule;
    const texts = new Map<Variable | undefined, Variable>();
    const body = rewriteNode(rule.body, (node) => {
      if (node.kind === "action") return texts.has(returnedJoin(node)) ? get(texts.get(returnedJoin(node))!) : node;
      if (node.kind !== "bind" || !labels.has(node.variable)) return node;
      const { variable, body: list } = node;
      if (!joinsToText(list, textual)) return list.kind === "repeat" ? bind(variable, { ...list, joined: true }) : node;
      if (labels.get(variable) === "asked") return bind(variable, { kind: "joinable", body: textOf(list) });
      // The label's type is that of the array.
      texts.set(variable, { name: variable.name });
      return bind(texts.get(variable)!, textOf(list));
    });
    return { ...rule, body };
  });
}

function joinsToText(list: OptimizedNode, textual: Textual): boolean {
  // Joining leaves out `null` and `undefined`.
  const isTextOrAbsent = (item: OptimizedNode): boolean =>
    item.kind === "choice"
      ? item.items.every(isTextOrAbsent)
      : textual.is(item) || item.kind === "lookahead" || (item.kind === "constant" && item.value === null);
  if (list.kind === "repeat") return !list.delimiter && isTextOrAbsent(list.body);
  return list.kind === "sequence" && keptIndices(list).length === list.items.length && list.items.every(isTextOrAbsent);
}

function makesArray(node: OptimizedNode): boolean {
  return node.kind === "repeat" ? !node.joined : node.kind === "sequence" && Array.isArray(node.keep);
}

/** The label of an action that is just `return label.join("")`. */
function returnedJoin({ code: { facts }, args }: NodeOf<"action", "optimized">): Variable | undefined {
  return facts.shortcut?.kind === "join" && !facts.effects ? args[0] : undefined;
}

/** The labels of arrays that nothing sees but `join("")`, and whether all that join them just return that. */
function onlyJoined(body: OptimizedNode, valued: boolean): Map<Variable, "returned" | "asked"> {
  const labels = new Map<Variable, "returned" | "asked">();
  const live = liveVariables(body, valued);
  const collect = (node: OptimizedNode, used: boolean): OptimizedNode => {
    if (!used && node.kind === "bind" && makesArray(node.body) && live.has(node.variable))
      labels.set(node.variable, "returned");
    return mapLiveChildren(node, used, live, collect);
  };
  collect(body, valued);
  for (const node of descendants(body)) {
    readsOf(node).forEach((variable, index) => {
      const facts = node.kind === "action" || node.kind === "predicate" ? node.code.facts : undefined;
      if (!facts?.joined.includes(facts.labels[index]!)) labels.delete(variable);
      else if (labels.has(variable) && !(node.kind === "action" && returnedJoin(node))) labels.set(variable, "asked");
    });
  }
  return labels;
}
