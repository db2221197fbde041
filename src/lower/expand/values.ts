/** What makes a value from a match: an action, a node or a span. Each becomes the last items of a sequence. */
import { bind, sequence } from "../../ir/build.js";
import { usesSpan } from "../../ir/code.js";
import type { Decoding } from "../../ir/input.js";
import {
  PLAIN_SHAPE,
  type Code,
  type NodeShape,
  type SpanStart,
  type SurfaceNode,
  type Variable,
} from "../../ir/nodes.js";
import type { Name, Snippet } from "../../syntax/tree.js";
import { expandCode } from "./code.js";
import type { Scope } from "./scope.js";

/** A sequence up to its end. */
export interface Matched {
  items: SurfaceNode[];
  /** Its own labels. */
  labels: Variable[];
  /** With those labels in it. */
  scope: Scope;
}

function newSpan(): [from: SpanStart, mark: SurfaceNode] {
  const variable = { name: "start" };
  return [{ variable, recorded: false }, bind(variable, { kind: "position" })];
}

export function spanned(form: "text" | "located", body: SurfaceNode, as?: Decoding): SurfaceNode {
  const [from, mark] = newSpan();
  if (form === "text") return sequence([mark, body, { kind: "slice", from, as }]);
  const value = { name: "value" };
  const object: SurfaceNode = { kind: "build", name: null, shape: PLAIN_SHAPE, fields: ["value"], args: [value], from };
  return sequence([mark, bind(value, body), object]);
}

/** The items that run a block of code. The last of them is the action. */
function run(
  snippet: Snippet,
  role: Code["role"],
  { items, labels, scope }: Matched,
  from: SpanStart,
): [SurfaceNode[], Code] {
  const arrays = items.flatMap((item) => (item.kind === "bind" && makesArray(item.body) ? item.variable.name : []));
  const { setUp, code } = expandCode(snippet, role, scope, { seesOuter: scope.labels.size > labels.length, arrays });
  const { params: args, facts, place } = code;
  return [[...setUp, { kind: "action", code, args, from: usesSpan(facts) ? from : null, place }], code];
}

export function withAction(matched: Matched, snippet: Snippet): SurfaceNode {
  const [from, mark] = newSpan();
  const [last, { facts }] = run(snippet, "action", matched, from);
  const all = [...(usesSpan(facts) ? [mark] : []), ...matched.items, ...last];
  return sequence(facts.moves ? [...all, { kind: "jump" }] : all, all.length - 1);
}

/** a:A => Name { b: f(a) }   =>   a:A b:{ return f(a) } => Name. A field takes the place of a label with its name. */
export function withNode(matched: Matched, name: Name, literal: Snippet | null, shape: NodeShape): SurfaceNode {
  const [from, mark] = newSpan();
  const items = [...matched.items];
  let needsStart = shape.start !== null;
  const members = new Map<string | Variable, Variable>(matched.labels.map((label) => [label.name, label]));
  for (const field of literal ? matched.scope.definition.unit.code.fieldsOf(literal.text) : []) {
    const { text, start: base } = literal!;
    const snippet = { text: text.slice(field.start, field.end), start: base + field.start, end: base + field.end };
    const isValue = field.form === "value";
    const [steps, code] = run(snippet, isValue ? "field" : "members", matched, from);
    if (field.type) code.type = { ...code.place, start: base + field.type.start, end: base + field.type.end };
    needsStart ||= usesSpan(code.facts);
    code.literalEnds = field.literalEnds.map((end) => base + end);
    const variable = { name: field.key ?? "members" };
    items.push(...steps.slice(0, -1), bind(variable, steps.at(-1)!));
    if (!isValue && field.key !== null) members.delete(field.key);
    members.set(isValue ? field.key! : variable, variable);
  }
  const fields = [...members.keys()].map((key) => (typeof key === "string" ? key : null));
  const args = [...members.values()];
  items.push({ kind: "build", name: name.text, shape, fields, args, from: shape.start === null ? null : from });
  return sequence(needsStart ? [mark, ...items] : items);
}

/** Whether its value, if it has one, is a new array. */
function makesArray(node: SurfaceNode): boolean {
  if (node.kind === "choice") return node.optional === true && makesArray(node.items[0]!);
  if (node.kind === "sequence") return typeof node.keep !== "number" || makesArray(node.items[node.keep]!);
  return node.kind === "repeat";
}
