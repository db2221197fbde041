/**
 * The outline of a piece of code: its scopes, and a flat list of the operands in it. Operators and control flow are
 * left out, since every question asked of it holds for all paths.
 */
import type * as Js from "@babel/types";
import type { Specifier } from "../ir/code.js";
import type { Span } from "../ir/source.js";
import type { CodeError } from "./parse.js";

export interface Scope {
  parent: Scope | null;
  bindings: Map<string, Binding>;
  holdsVars: boolean;
  /** The innermost function that it is part of. */
  owner: FunctionInfo | null;
}

export interface FunctionInfo {
  outer: FunctionInfo | null;
  /** What `this` is: that of the outer function, an object that is being built, or any receiver. */
  self: "outer" | "new" | "receiver";
  /** A rest parameter makes it infinite, and so does `arguments`. */
  arity: number;
  /** It is a static method, so its `this` is the class. */
  isStatic?: boolean;
  /** Missing for the initializer of a field, a static block and a mere signature. */
  node?: Js.Function;
}

export type BindingKind = "var" | "let" | "const" | "function" | "class" | "enum" | "import" | "parameter" | "type";

export interface Binding {
  name: string;
  kind: BindingKind;
  isTopLevel: boolean;
  /** The text of each of its declarations. */
  ranges: Span[];
  /** What its declarations give it: null where that is not a single operand. */
  values: (Operand | null)[];
  /** For a plain variable, the right side of its last declaration that has one. */
  initializer?: Expression;
  /** For a plain parameter, its place. */
  parameter?: { of: FunctionInfo; index: number };
  uses: Operand[];
}

export type Head = "name" | "this" | "primitive" | "regex" | "array" | "object" | "function" | "class" | "other";

/** `name` is null for a computed member. */
export type Step = { kind: "member"; name: string | null; optional: boolean } | { kind: "call"; args: Expression[] };

/** A head with the member accesses and calls after it: `a`, `[1].concat(b)`, `new a.B(c).d`. */
export interface Operand {
  head: Head;
  /** For a name, `this` and `super`. */
  name: string;
  /** All of it, steps included. */
  node: Js.Node;
  /** The offset of its head. */
  at: number;
  steps: Step[];
  scope: Scope;
  /** What a name refers to, if the same code declares it. */
  binding: Binding | null;
  /** The elements of an array, or the values of an object. */
  parts: Expression[];
  function: FunctionInfo | null;
  /** Its first call is a `new`. */
  constructed: boolean;
  /** It is assigned to, incremented or deleted. */
  written: boolean;
  /** The right side of a plain `=`, if that is a single operand. */
  assigned: Operand | null;
  /** The call that it is a whole argument of. */
  argumentOf: { callee: Operand; step: number; index: number } | null;
  /** Only its keys or items are read: after `in`, `of`, `...` or `yield*`, or by an array pattern. Or it stands after `instanceof`. */
  role: "listed" | "class" | null;
  /** It stands in a type, after `typeof`. */
  inType: boolean;
  /** For a class: it has static fields or blocks, or a static method uses `this`. */
  hasStaticState: boolean;
}

export interface Expression {
  end: number;
  /** What its operators work on. */
  operands: Operand[];
  /** Its operand, if there is nothing else to it but types. */
  only: Operand | null;
  spread: boolean;
}

export interface Outline {
  statements: readonly Js.Statement[];
  errors: readonly CodeError[];
  top: Scope;
  operands: Operand[];
  typeNames: Set<string>;
  /** The keys under which its objects and classes hold functions. */
  methodNames: Set<string>;
  /** The names and keys under which it holds generator functions. */
  generatorNames: Set<string>;
  /** The offset of each name that is also its own key, as in `{ a }`. */
  shorthands: Set<number>;
  /** The names in its `export { … }` lists. */
  exportedNames: Set<string>;
  /** The offset of each `throw`, and of the first `await` outside a function. */
  throws: number[];
  topLevelAwait?: number;
  specifiers: Specifier[];
  /** It cannot be read, or holds a `with`, so every word in it is also listed as an outside name that is written to. */
  opaque: boolean;
}

export function operandOf(head: Head, name: string, node: Js.Node, scope: Scope): Operand {
  return {
    head,
    name,
    node,
    at: node.start!,
    steps: [],
    scope,
    binding: null,
    parts: [],
    function: null,
    constructed: false,
    written: false,
    assigned: null,
    argumentOf: null,
    role: null,
    inType: false,
    hasStaticState: false,
  };
}

/** The function whose `this` and `arguments` a scope sees. */
export function selfOf(scope: Scope): FunctionInfo | null {
  let owner = scope.owner;
  while (owner?.self === "outer") owner = owner.outer;
  return owner;
}

export function memberAt(operand: Operand, index: number): string | null {
  const step = operand.steps[index];
  return step?.kind === "member" ? step.name : null;
}

export function argumentsAt(operand: Operand, index: number): readonly Expression[] | null {
  const step = operand.steps[index];
  return step?.kind === "call" ? step.args : null;
}

/** The name of the method that an argument is passed to. */
export function calledName({ argumentOf }: Operand): string {
  return (argumentOf && memberAt(argumentOf.callee, argumentOf.step - 1)) ?? "";
}

export function isBare(operand: Operand | null | undefined, head: Head): boolean {
  return operand?.head === head && operand.steps.length === 0;
}

export function isReassignment(operand: Operand): boolean {
  return operand.written && operand.steps.length === 0;
}

/** A top-level `var` redeclares a label without clearing it. */
export function mayBeOutside({ head, binding }: Operand): boolean {
  return head === "name" && (!binding || (binding.isTopLevel && binding.kind === "var"));
}

export function isWithin(at: number, ranges: readonly Span[]): boolean {
  return ranges.some(({ start, end }) => start <= at && at < end);
}

export function isGenerator(operand: Operand | null): boolean {
  return operand?.function?.node?.generator === true;
}
