/** Short ways to make and take apart nodes. */
import { charSet, type CharSet } from "./char-set.js";
import type { Node, NodeOf, Note, Primitive, Variable } from "./nodes.js";
import { single } from "./ranges.js";

export const NOTHING: Node = { kind: "constant", value: undefined };
export const NEVER: Node = { kind: "fail", message: null };

export function isNever(node: Node): boolean {
  return node.kind === "fail" ? node.message === null : asCharSet(node)?.ranges.length === 0;
}

export function constant(value: Primitive): Node {
  return { kind: "constant", value };
}

export function literal(text: string): Node {
  return text === "" ? constant("") : { kind: "literal", text, ignoreCase: false };
}

export function classOf(set: CharSet): Node {
  return { kind: "class", set, expectation: null };
}

export function call(rule: string, args: Variable[] = []): NodeOf<"call"> {
  return { kind: "call", rule, args, level: null };
}

export function bind(variable: Variable, body: Node): Node {
  return { kind: "bind", variable, body };
}

export function get(variable: Variable): Node {
  return { kind: "get", variable };
}

export function noted(note: Note, body: Node): Node {
  return { kind: "note", note, body };
}

export function token(body: Node, standing = false): Node {
  return { kind: "token", body, standing };
}

export function not(body: Node): Node {
  return { kind: "lookahead", body, negative: true, behind: false };
}

export function textOf(body: Node): Node {
  return { kind: "text", body };
}

export function repeat(body: Node, min: number): Node {
  return { kind: "repeat", body, min, max: null, delimiter: null };
}

/** By default its value is that of the last item. A lone binding keeps its sequence, which is its scope. */
export function sequence(items: Node[], keep: number | number[] = items.length - 1): Node {
  const [only] = items;
  if (!only && !Array.isArray(keep)) return NOTHING;
  if (only && items.length === 1 && keep === 0 && only.kind !== "bind") return only;
  return { kind: "sequence", items, keep };
}

export function choice(items: Node[]): Node {
  return items.length > 1 ? { kind: "choice", items } : (items[0] ?? NEVER);
}

export function itemsOf(node: Node): Node[] {
  return node.kind === "sequence" ? node.items : [node];
}

export function alternativesOf(node: Node): Node[] {
  return node.kind === "choice" ? node.items : [node];
}

export function keptIndices({ keep }: NodeOf<"sequence">): number[] {
  return typeof keep === "number" ? [keep] : keep;
}

/** Replaces each item by any number of items. The last of them stands for its value, so a kept item needs one. */
export function spliceItems(node: NodeOf<"sequence">, replace: (item: Node, index: number) => Node[]): Node {
  const items: Node[] = [];
  const moved = node.items.map((item, index) => {
    for (const replacement of replace(item, index)) items.push(replacement);
    return items.length - 1;
  });
  return sequence(items, typeof node.keep === "number" ? moved[node.keep]! : node.keep.map((index) => moved[index]!));
}

export function unbound(node: Node): Node {
  return node.kind === "bind" ? unbound(node.body) : node;
}

/** Changes what a node's labels, if it has any, are bound to. */
export function underBindings(node: Node, change: (body: Node) => Node): Node {
  return node.kind === "bind" ? { ...node, body: underBindings(node.body, change) } : change(node);
}

/** The set that a node matches, if it always matches one character and has that as its value. */
export function asCharSet(node: Node): CharSet | null {
  if (node.kind === "class") return node.set;
  if (node.kind !== "literal" || node.ignoreCase || node.text.length !== 1) return null;
  return charSet(single(node.text.charCodeAt(0)));
}

/** Whether it is `e*` or `e+`. */
export function isOpenLoop(node: Node): node is NodeOf<"repeat"> & { min: 0 | 1; max: null; delimiter: null } {
  return node.kind === "repeat" && (node.min === 0 || node.min === 1) && node.max === null && !node.delimiter;
}

/** Whether it consumes nothing and cannot fail. */
export function isProducer(node: Node): boolean {
  if (node.kind === "sequence") return node.items.every(isProducer);
  return ["constant", "position", "get", "slice", "action", "build"].includes(unbound(node).kind);
}

/** Whether it never consumes anything. */
export function isZeroWidth(node: Node): boolean {
  const inner = unbound(node);
  if (inner.kind === "sequence") return inner.items.every(isZeroWidth);
  if (inner.kind === "commit" || inner.kind === "note") return isZeroWidth(inner.body);
  return isProducer(inner) || inner.kind === "predicate" || inner.kind === "lookahead";
}
