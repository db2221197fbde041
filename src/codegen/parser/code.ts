/** Calls of the grammar's code, and the values that the parser builds itself. */
import { usesSpan } from "../../ir/code.js";
import type { Code, NodeOf, NodeShape, SpanStart, Variable } from "../../ir/nodes.js";
import { isLibrary } from "../../resolve/library.js";
import { mustAnswerAtOnce } from "../grammar-code/answers.js";
import { propertyKey } from "../names.js";
import { quote } from "../text.js";
import { UNDEFINED, type Emitter, type Exits, type Value } from "./emitter.js";
import { Local } from "./statements.js";

export function spanStart(out: Emitter, from: SpanStart | null): string {
  if (!from) return "pos";
  return from.recorded ? `firstTokenAt($skips, ${out.nameOf(from.variable)}, pos)` : out.nameOf(from.variable);
}

function callCode(out: Emitter, code: Code, args: Variable[], from: SpanStart | null): string {
  const { output } = out;
  if (usesSpan(code.facts)) {
    out.emit(`${output.builtin("peg$savedPos")} = ${spanStart(out, from)};`);
    out.emit(`${output.builtin("peg$currPos")} = pos;`);
  }
  // Captured labels come from before the rule.
  if (output.tracksMutations && code.facts.mayMutateResults)
    out.emit(`noteMutation($mutations, ${out.rule.params.length > 0 ? 0 : out.entry.use()});`);
  const call = `${output.code.callee(code)}(${args.map((arg) => out.nameOf(arg)).join(", ")})`;
  return mustAnswerAtOnce(code) ? `refusePromise(${call}, ${quote(code.rule)})` : call;
}

export function matchAction(out: Emitter, { code, args, from }: NodeOf<"action", "optimized">, wanted: boolean): Value {
  const call = callCode(out, code, args, from);
  if (wanted) return { code: call, isTyped: true };
  out.emit(`${call};`);
  return UNDEFINED;
}

export function matchPredicate(
  out: Emitter,
  { code, args, negative }: NodeOf<"predicate", "optimized">,
  exits: Exits,
): Value {
  const call = callCode(out, code, args, null);
  if (negative && isLibrary(code.place.file)) {
    const complaint = out.declare("complaint", ` = ${call}`);
    out.emit(`$run.log.push(${complaint} ? { kind: "test", passed: false, complaint: ${complaint} } : TEST_PASSED);`);
    out.failIf(complaint, exits.fail);
  } else {
    const holds = out.declare("holds", ` = ${negative ? `!${call}` : `Boolean(${call})`}`);
    out.emit(`$run.log.push(${holds} ? TEST_PASSED : TEST_FAILED);`);
    out.failIf(`!${holds}`, exits.fail);
  }
  return UNDEFINED;
}

/** The text of a node's object. `members` stand between its type and its span. */
export function nodeLiteral(
  name: string | null,
  shape: NodeShape,
  members: string[],
  start: string,
  end: string,
): string {
  const fixed = (key: string | null, value: string): string[] => (key === null ? [] : [memberText(key, value)]);
  const type = name === null ? [] : fixed(shape.type, quote(name));
  return `{ ${[...type, ...members, ...fixed(shape.start, start), ...fixed(shape.end, end)].join(", ")} }`;
}

export function memberText(field: string, value: string): string {
  const key = propertyKey(field);
  return key === value ? key : `${key}: ${value}`;
}

export function buildNode(out: Emitter, { name, shape, fields, args, from }: NodeOf<"build", "optimized">): Value {
  const base = out.output.streams ? "$base + " : "";
  const members = fields.map((field, index) => {
    const value = out.nameOf(args[index]!);
    return field !== null ? memberText(field, value) : out.output.types ? `...(${value} as object)` : `...${value}`;
  });
  return { code: nodeLiteral(name, shape, members, base + spanStart(out, from), `${base}pos`) };
}

/** Values travel untyped. A label is where one gets its type back. */
export function bindValue(out: Emitter, variable: Variable, value: Value): Value {
  const { types } = out.output;
  // Asking for a type declares its aliases, which must then be used.
  const keepsOwnType = value.isTyped && (value.type !== undefined || !out.locals.isRecursive);
  const type = types ? (keepsOwnType ? value.type : types.ofLabel(variable)) : "unknown";
  const needsCast = !value.isTyped && type !== undefined && type !== "unknown" && type !== value.type;
  const annotation = types && type && (out.locals.isRecursive || value.code === "[]") && !needsCast ? `: ${type}` : "";
  const name = out.declare(
    variable.name,
    `${annotation} = ${value.code}${needsCast ? ` as ${type}` : ""}`,
    "const",
    type,
  );
  out.variables.set(variable, new Local(name));
  out.knownValues.set(variable, { ...(type && { type }), ...(value.isText && { isText: true }) });
  return { code: name, stable: true };
}

export function readVariable(out: Emitter, variable: Variable): Value {
  return { code: out.nameOf(variable), stable: true, ...out.knownValues.get(variable) };
}
