/** Blocks that are one plain `return`. Each answer is exact or negative. */
import type * as Js from "@babel/types";
import type { Shortcut } from "../ir/code.js";
import { startsWithJoin } from "./labels.js";
import type { Outline } from "./model.js";
import { stringValue, subtreesOf, unwrapped } from "./trees.js";

export interface PlainNames {
  isLabel(name: string): boolean;
  /** Whether `text` is the builtin, neither hidden nor replaced. */
  hasText: boolean;
}

/** The statements of a block that is sure to be as it seems. */
function plainStatements({ statements, errors, opaque }: Outline): Js.Statement[] | undefined {
  return opaque || errors.length > 0 ? undefined : statements.filter(({ type }) => type !== "EmptyStatement");
}

function returnedBy(outline: Outline): Js.Expression | null | undefined {
  const [first, second] = plainStatements(outline) ?? [];
  return first?.type === "ReturnStatement" && !second ? first.argument : undefined;
}

export function shortcutOf(outline: Outline, names: PlainNames): Shortcut | null {
  const returned = returnedBy(outline);
  if (!returned) return null;
  if (isTextCall(returned, names)) return { kind: "text" };
  const use = outline.operands.find(({ node }) => node === returned);
  if (use?.head === "name" && names.isLabel(use.name)) {
    if (use.steps.length === 0) return { kind: "label", name: use.name };
    return use.steps.length === 2 && startsWithJoin(use) ? { kind: "join", name: use.name } : null;
  }
  const value = constantOf(returned);
  return value === undefined ? null : { kind: "constant", value };
}

function constantOf(node: Js.Node): string | number | boolean | null | undefined {
  if (node.type === "NullLiteral") return null;
  if (node.type === "BooleanLiteral") return node.value;
  if (node.type === "NumericLiteral") return Number.isFinite(node.value) ? node.value : undefined;
  if (!isNegativeNumber(node)) return stringValue(node);
  // Negative zero would not survive being printed.
  const magnitude = constantOf(node.argument);
  return magnitude ? -magnitude : undefined;
}

function isNegativeNumber(node: Js.Node): node is Js.UnaryExpression & { operator: "-" } {
  return node.type === "UnaryExpression" && node.operator === "-" && node.argument.type === "NumericLiteral";
}

function isTextCall(node: Js.Node, { hasText }: PlainNames): boolean {
  if (node.type !== "CallExpression" || node.arguments.length > 0) return false;
  return hasText && node.callee.type === "Identifier" && node.callee.name === "text";
}

/** Converting a label to a string or a number can throw or run code, so arithmetic and computed keys are out. */
export function isInert(outline: Outline, names: PlainNames): boolean {
  const holds = (wrapped: Js.Node): boolean => {
    const node = unwrapped(wrapped);
    switch (node.type) {
      case "Identifier":
        return names.isLabel(node.name) || node.name === "undefined";
      case "ObjectProperty":
        return !node.computed && holds(node.value);
      case "ArrayExpression":
      case "ObjectExpression":
      case "ConditionalExpression":
      case "LogicalExpression":
      case "SequenceExpression":
        return subtreesOf(node).every(holds);
      case "BinaryExpression":
        return (node.operator === "===" || node.operator === "!==") && subtreesOf(node).every(holds);
      case "UnaryExpression":
        return isNegativeNumber(node) || (["!", "typeof", "void"].includes(node.operator) && holds(node.argument));
      case "NumericLiteral":
      case "BigIntLiteral":
        return true;
      default:
        return constantOf(node) !== undefined || isTextCall(node, names);
    }
  };
  const returned = returnedBy(outline);
  return returned ? holds(returned) : returned === null || plainStatements(outline)?.length === 0;
}
