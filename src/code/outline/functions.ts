import { readExpression } from "./expressions.js";
import type { FunctionInfo, Operand } from "./model.js";
import { readPattern } from "./patterns.js";
import type { Reader } from "./reader.js";
import { readStatement } from "./statements.js";
import { isIdentifier, skipGroup, tokenAt, words } from "./tokens.js";
import { angleEnd, typeEnd } from "./types.js";

const PARAMETER_MODIFIERS = words("public private protected readonly override");

export function startsFunction(reader: Reader): boolean {
  return (
    reader.sees("function") || (reader.sees("async") && reader.sees("function", 1) && !reader.peek(1).afterNewline)
  );
}

export function readFunction(reader: Reader, form: "declaration" | "expression"): Operand {
  const operand = reader.operand("function");
  reader.eat("async");
  reader.eat("function");
  reader.eat("*");
  const name = isIdentifier(reader.peek()) ? tokenAt(reader.tokens, reader.at++).text : null;
  const read = (): void => {
    const binding = name === null ? null : reader.declare(name, "function");
    // A declared function that uses `this` is a constructor, unless it is given a receiver, which shows at the call.
    operand.function = readSignatureAndBody(reader, form === "declaration" ? "new" : "receiver");
    const isOverload = !reader.sees("}", -1);
    if (!isOverload) binding?.values.push(operand);
    binding?.ranges.push({ start: operand.at, end: reader.at });
  };
  if (form === "declaration") read();
  else reader.scoped(read);
  return operand;
}

/** From the type parameters to the closing brace, of a function or a method. */
export function readSignatureAndBody(reader: Reader, self: FunctionInfo["self"]): FunctionInfo {
  return inFunction(reader, self, (info) => {
    readSignature(reader, info);
    if (reader.sees("{")) readBody(reader);
  });
}

export function inFunction(
  reader: Reader,
  self: FunctionInfo["self"],
  read: (info: FunctionInfo) => void,
): FunctionInfo {
  const info: FunctionInfo = { outer: reader.scope.owner, self, arity: 0 };
  reader.scoped(() => read(info), info);
  return info;
}

export function startsArrow(reader: Reader): boolean {
  const { tokens } = reader;
  const text = (index: number): string => tokenAt(tokens, index).text;
  let at = isAsyncModifier(reader) ? reader.at + 1 : reader.at;
  if (isIdentifier(tokenAt(tokens, at))) return text(at + 1) === "=>";
  if (reader.typescript && text(at) === "<") at = angleEnd(tokens, at) ?? at;
  if (text(at) !== "(") return false;
  const after = skipGroup(tokens, at);
  if (text(after) === "=>") return true;
  if (!reader.typescript || text(after) !== ":") return false;
  // In `a ? (b) : c => d` the colon starts no return type.
  const cannotBeExpression = after === at + 2 || text(skipGroup(tokens, at + 1)) === ":";
  return (reader.awaitedColons === 0 || cannotBeExpression) && text(typeEnd(tokens, after + 1)) === "=>";
}

export function readArrow(reader: Reader): Operand {
  const operand = reader.operand("function");
  if (isAsyncModifier(reader)) reader.at++;
  operand.function = inFunction(reader, "outer", (info) => {
    if (isIdentifier(reader.peek())) readParameter(reader, info);
    else readSignature(reader, info);
    reader.eat("=>");
    if (reader.sees("{")) readBody(reader);
    else readExpression(reader);
  });
  return operand;
}

function isAsyncModifier(reader: Reader): boolean {
  return reader.sees("async") && !reader.sees("=>", 1) && !reader.peek(1).afterNewline;
}

function readSignature(reader: Reader, info: FunctionInfo): void {
  reader.skipTypeParameters();
  if (reader.sees("(")) reader.each(() => reader.eat(",") || readParameter(reader, info));
  reader.skipAnnotation();
}

function readParameter(reader: Reader, info: FunctionInfo): void {
  if (reader.eat("this")) return reader.skipAnnotation();
  while (PARAMETER_MODIFIERS.has(reader.peek().text) && isIdentifier(reader.peek(1))) reader.at++;
  if (reader.eat("...")) info.arity = Infinity;
  const index = info.arity++;
  const isPlain = isIdentifier(reader.peek());
  const bindings = readPattern(reader, "parameter");
  reader.skipAnnotation();
  const hasDefault = reader.eat("=");
  if (hasDefault) readExpression(reader);
  for (const binding of bindings) {
    binding.values.push(null);
    if (isPlain && !hasDefault) binding.parameter = { of: info, index };
  }
}

/** The body has a scope of its own, since the defaults of parameters do not see what it declares. */
export function readBody(reader: Reader): void {
  const parameters = reader.scope.bindings;
  reader.scoped(() => {
    reader.scope.holdsVars = true;
    // `var a` in the body goes on using the parameter `a`.
    for (const [name, binding] of parameters) reader.scope.bindings.set(name, binding);
    reader.each(() => readStatement(reader));
  });
}
