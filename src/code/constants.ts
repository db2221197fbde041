/** Which top-level bindings of the initializers stay the same for a whole parse. */
import { argumentsAt, calledName, isBare, memberAt, type Binding, type Expression, type Operand } from "./model.js";
import { CALLBACK_PLACES, OBJECT_MUTATORS, READING_METHODS } from "./standard.js";
import { words } from "./words.js";

/** A `helper` is a function or class that is never replaced or given properties. A `variable` may hold anything. */
export type Nature = "helper" | "constant" | "import" | "variable";

const PRIMITIVE_GLOBALS = words("undefined NaN Infinity");
const FUNCTION_MEMBERS = words("call apply bind name length");
const TABLE_READERS = words("keys values entries hasOwn isArray from stringify");

/** `uses` are all the mentions of the binding in the file. Errs towards `variable`. */
export function natureOf(binding: Binding, uses: readonly Operand[]): Nature {
  if (binding.kind === "import") return "import";
  if (binding.values.length !== 1 || uses.some(({ written }) => written)) return "variable";
  const [value] = binding.values;
  if (value && (isBare(value, "function") || isBare(value, "class"))) {
    return !value.hasStaticState && uses.every((use) => leavesHelperAlone(use, value)) ? "helper" : "variable";
  }
  if (isPrimitive(binding.initializer) || isStatelessRegex(value)) return "constant";
  return (binding.kind === "enum" || (value && isFlatTable(value))) && uses.every(onlyReads) ? "constant" : "variable";
}

/** With the flag `g` or `y`, a regular expression keeps a position. */
function isStatelessRegex(value: Operand | null | undefined): boolean {
  return value?.node.type === "RegExpLiteral" && !/[gy]/.test(value.node.flags);
}

function leavesHelperAlone(use: Operand, helper: Operand): boolean {
  if (use.steps.length === 0) return use.argumentOf?.index !== 0 || !OBJECT_MUTATORS.has(calledName(use));
  if (argumentsAt(use, 0)) return true;
  return FUNCTION_MEMBERS.has(memberAt(use, 0) ?? "") || (helper.head === "class" && argumentsAt(use, 1) !== null);
}

/** Operators make only primitives out of primitives. */
function isPrimitive(expression: Expression | undefined): boolean {
  return expression !== undefined && expression.operands.length > 0 && expression.operands.every(isPrimitiveOperand);
}

function isPrimitiveOperand(operand: Operand): boolean {
  const { head, name, binding, steps, at } = operand;
  if (steps.length > 0) return false;
  if (head !== "name") return head === "primitive";
  if (!binding) return PRIMITIVE_GLOBALS.has(name);
  const { kind, initializer } = binding;
  return kind === "const" && initializer !== undefined && initializer.end <= at && isPrimitive(initializer);
}

function isFlatTable(value: Operand): boolean {
  if (isBare(value, "array") || isBare(value, "object")) return value.parts.every(isPrimitive);
  const args = argumentsAt(value, value.steps.length - 1);
  if (!args) return false;
  if (value.head === "primitive") return value.steps.length === 2 && memberAt(value, 0) === "split";
  if (value.head !== "name" || value.binding) return false;
  const source = args[0]?.only;
  if (value.name === "Object")
    return value.steps.length === 2 && memberAt(value, 0) === "freeze" && !!source && isFlatTable(source);
  if (!value.constructed || value.steps.length !== 1 || !source) return false;
  if (value.name === "Set") return isBare(source, "primitive") || isFlatTable(source);
  return (
    value.name === "Map" &&
    isBare(source, "array") &&
    source.parts.every(({ only }) => only !== null && isFlatTable(only))
  );
}

/** Whether a mention of a flat table neither changes it nor lets it out. */
function onlyReads(operand: Operand): boolean {
  if (operand.steps.length === 0) {
    if (operand.role === "listed") return true;
    const callee = operand.argumentOf?.callee;
    if (!callee || callee.binding || !/^(?:Object|Array|JSON)$/.test(callee.name)) return false;
    return (
      TABLE_READERS.has(calledName(operand)) ||
      (calledName(operand) === "call" && memberAt(callee, 1) === "hasOwnProperty")
    );
  }
  const args = argumentsAt(operand, 1);
  if (!args) return true;
  const method = memberAt(operand, 0) ?? "";
  if (!READING_METHODS.has(method) || method === "valueOf") return false;
  // A callback's third parameter would be the table itself.
  if (!CALLBACK_PLACES.has(method)) return true;
  return (args[0]?.only?.function?.arity ?? Infinity) <= 2;
}
