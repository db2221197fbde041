/** Compares code before and after prettier, which reads it a little differently than the compiler does. */
import type { ParsedCode } from "../../code/parse.js";

type Fields = Record<string, unknown>;

const LAYOUT = new Set(["start", "end", "loc", "range", "extra"]);

/** Equal for two pieces of code if they differ only in what prettier changes on purpose. It errs towards a difference. */
export function meaningOf({ program, comments }: ParsedCode): string {
  const texts = comments.map(({ value }) => value.replace(/\s+/g, "")).sort();
  return JSON.stringify([program, texts], (key, value: unknown) => (LAYOUT.has(key) ? undefined : simplified(value)));
}

function simplified(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return value.filter((each: Fields | null) => each?.type !== "EmptyStatement");
  if (typeof value !== "object" || value === null) return value;
  const node = unwrapped(value as Fields);
  const { type, operator } = node;
  if (type === "LogicalExpression") return { operator, operands: operandsOf(node, operator) };
  if (type === "RegExpLiteral") return { pattern: node.pattern, flags: [...String(node.flags)].sort() };
  if (type === "BigIntLiteral") return { bigint: BigInt(String(node.value)) };
  if (node.key && !node.computed) {
    const key = node.key as Fields;
    if (key.type === "Identifier" || key.type === "StringLiteral") return { ...node, key: key.name ?? key.value };
  }
  return node;
}

function unwrapped(node: Fields): Fields {
  if (node.type === "ParenthesizedExpression") return unwrapped(node.expression as Fields);
  if (node.type === "TSParenthesizedType") return unwrapped(node.typeAnnotation as Fields);
  const types = node.type === "TSUnionType" || node.type === "TSIntersectionType" ? (node.types as Fields[]) : [];
  return types.length === 1 ? unwrapped(types[0]!) : node;
}

/** Prettier writes `a && (b && c)` without the parentheses. */
function operandsOf(wrapped: Fields, operator: unknown): Fields[] {
  const node = unwrapped(wrapped);
  if (node.type !== "LogicalExpression" || node.operator !== operator) return [node];
  return [node.left, node.right].flatMap((side) => operandsOf(side as Fields, operator));
}
