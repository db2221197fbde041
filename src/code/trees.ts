/** Questions about the nodes of Babel's trees. */
import type * as Js from "@babel/types";
import type { Span } from "../ir/source.js";
import { words } from "./words.js";

/** The nodes directly below one. */
export function subtreesOf(node: Js.Node): Js.Node[] {
  const subtrees: Js.Node[] = [];
  for (const value of Object.values(node) as unknown[]) {
    if (!Array.isArray(value)) {
      if (isTree(value)) subtrees.push(value);
    } else for (const item of value) if (isTree(item)) subtrees.push(item);
  }
  return subtrees;
}

function isTree(value: unknown): value is Js.Node {
  return typeof value === "object" && value !== null && "type" in value;
}

export function spanOf({ start, end }: Js.Node): Span {
  return { start: start!, end: end! };
}

/** Parentheses and TypeScript's assertions leave a value as it is. */
export function isTransparent(
  node: Js.Node,
): node is
  | Js.ParenthesizedExpression
  | Js.TSAsExpression
  | Js.TSSatisfiesExpression
  | Js.TSNonNullExpression
  | Js.TSTypeAssertion
  | Js.TSInstantiationExpression {
  return TRANSPARENT.has(node.type);
}

const TRANSPARENT = words(`
  ParenthesizedExpression TSAsExpression TSSatisfiesExpression TSNonNullExpression TSTypeAssertion
  TSInstantiationExpression
`);

export function unwrapped(node: Js.Node): Js.Node {
  return isTransparent(node) ? unwrapped(node.expression) : node;
}

/** The value of a string, or of a template without substitutions. */
export function stringValue(node: Js.Node | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  return node?.type === "TemplateLiteral" && node.expressions.length === 0
    ? (node.quasis[0]!.value.cooked ?? undefined)
    : undefined;
}

/** The name of a key, or of what is imported or exported. `null` if it is computed. */
export function keyName(key: Js.Node, computed = false): string | null {
  if (key.type === "PrivateName") return `#${key.id.name}`;
  return key.type === "Identifier" && !computed ? key.name : (stringValue(key) ?? null);
}

/** The patterns directly inside a pattern. */
export function patternParts(node: Js.Node): Js.Node[] {
  if (node.type === "ArrayPattern") return node.elements.filter((element) => element !== null);
  if (node.type === "ObjectPattern") return node.properties;
  if (node.type === "ObjectProperty") return [node.value];
  if (node.type === "AssignmentPattern") return [node.left];
  if (node.type === "RestElement") return [node.argument];
  return node.type === "TSParameterProperty" ? [node.parameter] : [];
}

export function namesInPattern(node: Js.Node): string[] {
  return node.type === "Identifier" ? [node.name] : patternParts(node).flatMap(namesInPattern);
}

const TYPE_FIELDS = ["typeAnnotation", "returnType", "typeParameters", "superTypeParameters", "implements"];

/** The types that a node holds directly. */
export function typesOf(node: Js.Node): Js.Node[] {
  let types: Js.Node[] = [];
  for (const field of TYPE_FIELDS) {
    const held = (node as unknown as Record<string, Js.Node | Js.Node[] | null | undefined>)[field];
    if (held) types = types.concat(held);
  }
  return types;
}
