/** What `.fex` allows in the base syntax but Peggy refuses. In a Peggy file each of these is a mistake. */
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, type Span } from "../ir/source.js";
import { syntaxChildren, type Element, type Syntax } from "../syntax/tree.js";
import { syntaxBelow, type Unit } from "./unit.js";

type Refuse = (message: string, span: Span) => void;

const LINE_END = /[\n\r\u2028\u2029]/;

export function checkPeggyFile({ file, syntax: { rules, unreadable } }: Unit, problems: Problems): void {
  const refuse: Refuse = (message, span) => problems.report("syntax", message, placeIn(file, span));
  rules.forEach((rule, index) => {
    const before = rules[index - 1];
    const isWhole = before && !unreadable.some(({ start, end }) => start <= before.start && before.start < end);
    if (isWhole && file.text[before.end - 1] !== ";" && !LINE_END.test(file.text.slice(before.end, rule.start)))
      refuse('A rule starts on a new line, or after ";". If this is a label, write ":" instead of "=".', rule.name);
    for (const node of syntaxBelow(rule.body)) checkExpression(node, file.text, refuse);
  });
}

function checkExpression(node: Syntax, source: string, refuse: Refuse): void {
  if (node.kind === "repeat" && node.max?.kind === "number" && node.max.value === 0)
    refuse("In a Peggy file the highest count must be at least 1.", node.max);
  if (node.kind === "literal" || node.kind === "class") {
    const escapes = source.slice(node.start, node.end).match(/\\p\{?|\\[^]/g);
    if (escapes?.some((escape) => escape === "\\p" || (escape === "\\p{" && node.kind === "literal")))
      refuse("A Unicode property stands in a class, with braces: [\\p{L}].", node);
  }
  if (node.kind !== "sequence") return;
  for (const { pluck, body } of elementsOf(node))
    if (pluck && body.kind === "predicate") refuse('A predicate has no value for "@" to take.', body);
  for (const element of node.code ? unlabelledPlucks(node) : [])
    refuse('"@" has no effect here: an action follows, and no label holds the value.', element);
}

function elementsOf(node: Syntax): Element[] {
  return node.kind === "sequence" ? node.items.filter((item) => item.kind === "element") : [];
}

/** Those in the groups below a node, down to the first label. */
function unlabelledPlucks(node: Syntax): Element[] {
  if (node.kind === "reference") return [];
  const groups =
    node.kind === "sequence"
      ? elementsOf(node).flatMap(({ label, pluck, body }) => (label || pluck ? [] : body))
      : syntaxChildren(node);
  return groups.flatMap((group) => [...elementsOf(group).filter(({ pluck }) => pluck), ...unlabelledPlucks(group)]);
}
