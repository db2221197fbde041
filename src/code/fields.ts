/** Takes apart the object literal of `=> Name { … }`, so that each field has a function and a type of its own. */
import type * as Js from "@babel/types";
import type { Span } from "../ir/source.js";
import type { Outline } from "./model.js";
import { offsetIn } from "./snippets.js";
import { keyName, stringValue } from "./trees.js";

/** Offsets count from the start of the text between the braces. */
export interface Field extends Span {
  /** `null` for a spread and a computed key. */
  key: string | null;
  /** The span is that of a `value`, or of the whole member. */
  form: "value" | "member" | "accessor";
  /** Where each literal ends that is the value, or a part of it. */
  literalEnds: number[];
  /** The `Type` of a value that is written `… as Type`. */
  type?: Span;
}

/** `outline` is that of the text as `fields`. Text with a syntax error stays in one piece, for the error to be found in. */
export function fieldsIn({ statements, errors, opaque }: Outline, text: string): Field[] {
  const [statement] = statements;
  const object = statement?.type === "ReturnStatement" ? statement.argument : undefined;
  if (opaque || errors.some(({ isDoubtful }) => !isDoubtful) || object?.type !== "ObjectExpression")
    return [{ key: null, form: "member", start: 0, end: text.length, literalEnds: [] }];
  const inText = (offset: number): number => offsetIn(text, "fields", offset);
  return object.properties.map((member) => {
    const key = member.type === "SpreadElement" ? null : keyName(member.key, member.computed);
    const part = member.type === "ObjectProperty" && key !== null ? member.value : member;
    const type = assertedType(part);
    const isAccessor = member.type === "ObjectMethod" && member.kind !== "method";
    return {
      key,
      form: isAccessor ? "accessor" : part === member ? "member" : "value",
      start: inText(part.start!),
      end: inText(part.end!),
      ...(type && { type: { start: inText(type.start!), end: inText(type.end!) } }),
      literalEnds: literalsIn(part).map(({ end }) => inText(end!)),
    };
  });
}

function assertedType(node: Js.Node): Js.TSType | undefined {
  const type = node.type === "TSAsExpression" ? node.typeAnnotation : undefined;
  return type?.type === "TSTypeReference" && keyName(type.typeName) === "const" ? undefined : type;
}

function literalsIn(node: Js.Node | null): Js.Node[] {
  if (!node) return [];
  if (isLiteral(node)) return [node];
  if (node.type === "ParenthesizedExpression") return literalsIn(node.expression);
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(literalsIn);
  if (node.type === "LogicalExpression") return literalsIn(node.right);
  if (node.type === "ArrayExpression") return node.elements.flatMap(literalsIn);
  if (node.type === "ObjectExpression") return node.properties.flatMap(literalsIn);
  return node.type === "ObjectProperty" ? literalsIn(node.value) : [];
}

function isLiteral(node: Js.Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "-" && node.argument.type === "NumericLiteral";
  return /^(?:Numeric|BigInt|Boolean)Literal$/.test(node.type) || stringValue(node) !== undefined;
}
