/** Short ways to make and take apart nodes. */
import { charSet, type CharSet } from "./char-set.js";
import type { Decoding } from "./input.js";
import { isProducer } from "./kinds.js";
import type { Node, NodeOf, Note, Primitive, Stage, SurfaceNode, Variable } from "./nodes.js";
import { single } from "./ranges.js";

export const NOTHING: Node<never> = { kind: "constant", value: undefined };
export const NEVER: Node<never> = { kind: "fail", message: null };

/** Stands for an expression whose error has been reported, so that the other checks can run. */
export const INVALID: Node<never> = { kind: "fail", message: null, invalid: true };

export function isNever(node: Node): boolean {
  return node.kind === "fail" ? node.message === null : asCharSet(node)?.ranges.length === 0;
}

export function constant(value: Primitive): Node<never> {
  return { kind: "constant", value };
}

export function literal(text: string): Node<never> {
  return text === "" ? constant("") : { kind: "literal", text };
}

export function classOf(set: CharSet): Node<never> {
  return { kind: "class", set, expectation: null };
}

export function call(rule: string, args: Variable[] = []): NodeOf<"call"> {
  return { kind: "call", rule, args, level: null };
}

export function bind<S extends Stage = never>(variable: Variable, body: Node<S>): Node<S> {
  return { kind: "bind", variable, body };
}

export function get(variable: Variable): Node<never> {
  return { kind: "get", variable };
}

export function noted<S extends Stage>(note: Note, body: Node<S>): NodeOf<"note", S> {
  return { kind: "note", note, body };
}

export function token(body: SurfaceNode, skipsFirst = true): SurfaceNode {
  return { kind: "token", body, skipsFirst };
}

export function not<S extends Stage = never>(body: Node<S>): Node<S> {
  return { kind: "lookahead", body, negative: true, behind: false };
}

export function textOf<S extends Stage = never>(body: Node<S>): Node<S> {
  return { kind: "text", body };
}

/** A token that gives what `as` makes of its match. */
export function decoded(body: SurfaceNode, as?: Decoding): SurfaceNode {
  return token({ kind: "text", body, as });
}

export function repeat<S extends Stage = never>(body: Node<S>, min: number): Node<S> {
  return { kind: "repeat", body, min, max: null, delimiter: null };
}

/** By default its value is that of the last item. A lone binding keeps its sequence, which is its scope. */
export function sequence<S extends Stage = never>(
  items: Node<S>[],
  keep: number | number[] = items.length - 1,
): Node<S> {
  const [only] = items;
  if (!only && !Array.isArray(keep)) return NOTHING;
  if (only && items.length === 1 && keep === 0 && only.kind !== "bind") return only;
  return { kind: "sequence", items, keep };
}

export function choice<S extends Stage = never>(items: Node<S>[]): Node<S> {
  return items.length > 1 ? { kind: "choice", items } : (items[0] ?? NEVER);
}

export function itemsOf<S extends Stage = never>(node: Node<S>): Node<S>[] {
  return node.kind === "sequence" ? node.items : [node];
}

export function alternativesOf<S extends Stage = never>(node: Node<S>): Node<S>[] {
  return node.kind === "choice" ? node.items : [node];
}

export function keptIndices({ keep }: NodeOf<"sequence">): number[] {
  return typeof keep === "number" ? [keep] : keep;
}

/** Replaces each item by any number of items. The last of them stands for its value, so a kept item needs one. */
export function spliceItems<S extends Stage = never>(
  node: NodeOf<"sequence", S>,
  replace: (item: Node<S>, index: number) => Node<S>[],
): Node<S> {
  const items: Node<S>[] = [];
  const moved = node.items.map((item, index) => {
    for (const replacement of replace(item, index)) items.push(replacement);
    return items.length - 1;
  });
  return sequence(items, typeof node.keep === "number" ? moved[node.keep]! : node.keep.map((index) => moved[index]!));
}

export function unbound<S extends Stage = never>(node: Node<S>): Node<S> {
  return node.kind === "bind" ? unbound(node.body) : node;
}

/** Changes what a node's labels, if it has any, are bound to. */
export function underBindings<S extends Stage = never>(node: Node<S>, change: (body: Node<S>) => Node<S>): Node<S> {
  return node.kind === "bind" ? { ...node, body: underBindings(node.body, change) } : change(node);
}

/** The set that a node matches, if it always matches one character and has that as its value. */
export function asCharSet(node: Node): CharSet | null {
  if (node.kind === "class") return node.set;
  if (node.kind !== "literal" || node.text.length !== 1) return null;
  return charSet(single(node.text.charCodeAt(0)));
}

/** Whether it is `e*` or `e+`. */
export function isOpenLoop<S extends Stage>(
  node: Node<S>,
): node is NodeOf<"repeat", S> & { min: 0 | 1; max: null; delimiter: null } {
  return node.kind === "repeat" && (node.min === 0 || node.min === 1) && node.max === null && !node.delimiter;
}

/** Whether it consumes nothing and cannot fail. */
export function onlyProduces(node: Node): boolean {
  if (node.kind === "sequence") return node.items.every(onlyProduces);
  return isProducer(unbound(node));
}

/** Whether it never consumes anything. */
export function isZeroWidth(node: Node): boolean {
  const inner = unbound(node);
  if (inner.kind === "sequence") return inner.items.every(isZeroWidth);
  if (inner.kind === "commit" || inner.kind === "note" || inner.kind === "annotate") return isZeroWidth(inner.body);
  return onlyProduces(inner) || inner.kind === "predicate" || inner.kind === "lookahead";
}
