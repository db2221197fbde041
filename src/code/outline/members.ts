/** Object literals and classes. */
import { readExpression, readOperand } from "./expressions.js";
import { inFunction, readBody, readSignatureAndBody } from "./functions.js";
import type { Expression, Operand } from "./model.js";
import { readKey } from "./patterns.js";
import type { Reader } from "./reader.js";
import { isIdentifier, skipGroup, tokenAt, words } from "./tokens.js";

const MODIFIERS = words("get set async static public private protected readonly override abstract declare accessor");

export function readObject(reader: Reader): Operand {
  const object = reader.operand("object");
  reader.each(() => {
    if (!reader.eat(",")) object.parts.push(readProperty(reader));
  });
  return object;
}

function readProperty(reader: Reader): Expression {
  const isShorthand = isIdentifier(reader.peek()) && [",", "}", "="].includes(reader.peek(1).text);
  if (isShorthand || reader.sees("...")) return readExpression(reader);
  const start = reader.at;
  readModifiers(reader);
  const key = readKey(reader);
  if (reader.eat(":")) return readValue(reader, key);
  reader.outline.methodNames.add(key);
  const method = reader.operand("function", start);
  method.function = readSignatureAndBody(reader, "receiver");
  return { start, end: reader.at, operands: [method], only: method, spread: false };
}

function readValue(reader: Reader, key: string): Expression {
  const value = readExpression(reader);
  if (value.only?.function) reader.outline.methodNames.add(key);
  return value;
}

/** Returns whether `static` is among them. */
function readModifiers(reader: Reader): boolean {
  let isStatic = false;
  const startsKey = (): boolean => reader.peek(1).kind !== "punctuator" || /^[[*{]$/.test(reader.peek(1).text);
  for (; MODIFIERS.has(reader.peek().text) && !reader.done && startsKey(); reader.at++)
    isStatic ||= reader.sees("static");
  reader.eat("*");
  return isStatic;
}

export function readClass(reader: Reader, form: "declaration" | "expression"): Operand {
  const operand = reader.operand("class", reader.at++);
  const isNamed = isIdentifier(reader.peek()) && !reader.sees("implements");
  const name = isNamed ? tokenAt(reader.tokens, reader.at++).text : null;
  const read = (): void => {
    const binding = name === null ? null : reader.declare(name, "class");
    reader.skipTypeParameters();
    // Building an instance calls the base class.
    if (reader.eat("extends")) readOperand(reader)?.steps.push({ kind: "call", args: [] });
    reader.skipTypeParameters();
    if (reader.eat("implements")) {
      do reader.skipType();
      while (reader.eat(","));
    }
    if (reader.sees("{")) reader.each(() => reader.eat(";") || readClassMember(reader, operand));
    binding?.values.push(operand);
    binding?.ranges.push({ start: operand.at, end: reader.at });
  };
  if (form === "declaration") read();
  else reader.scoped(read);
  return operand;
}

function readClassMember(reader: Reader, owner: Operand): void {
  const start = reader.at;
  while (reader.eat("@")) readOperand(reader);
  const isStatic = readModifiers(reader);
  if (reader.sees("{")) {
    inFunction(reader, "receiver", () => readBody(reader));
    owner.hasStaticState = true;
    return;
  }
  const isIndexSignature = reader.sees("[") && reader.sees(":", 2);
  if (isIndexSignature) {
    reader.skipTypesTo(skipGroup(reader.tokens, reader.at));
    return reader.skipAnnotation();
  }
  const key = readKey(reader);
  reader.eat("?");
  if (reader.sees("(") || reader.sees("<")) {
    reader.outline.methodNames.add(key);
    readSignatureAndBody(reader, key === "constructor" ? "new" : "receiver");
    owner.hasStaticState ||= isStatic && reader.tokens.slice(start, reader.at).some(({ text }) => text === "this");
    return;
  }
  reader.skipAnnotation();
  if (reader.eat("=")) inFunction(reader, "receiver", () => readValue(reader, key));
  owner.hasStaticState ||= isStatic;
}
