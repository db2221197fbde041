import { readArrow, readFunction, startsArrow, startsFunction } from "./functions.js";
import { stringValue } from "./literals.js";
import { readClass, readObject } from "./members.js";
import { memberAt, type Expression, type Operand } from "./model.js";
import type { Reader } from "./reader.js";
import { isIdentifier, tokenAt, words } from "./tokens.js";
import { typeArgumentsEnd } from "./types.js";

const PREFIX = words("! ~ + - ++ -- typeof void delete await yield");
const WRITING = words("++ -- delete");
const BINARY = words("+ - * / % ** << >> >>> < > <= >= == != === !== & | ^ && || ?? in instanceof");
const ASSIGNING = words("= += -= *= /= %= **= <<= >>= >>>= &= |= ^= &&= ||= ??=");
const KEYWORD_LITERALS = words("true false null");

/** Reads up to a comma, a semicolon, a colon that is not its own, or the start of another statement. */
export function readExpression(reader: Reader): Expression {
  const spread = reader.eat("...");
  const start = reader.at;
  const awaitedOutside = reader.awaitedColons;
  const operands: Operand[] = [];
  let plain = !spread;
  for (;;) {
    let writes = false;
    for (; PREFIX.has(reader.peek().text); reader.at++) {
      writes = WRITING.has(reader.peek().text);
      plain = false;
      if (reader.sees("yield") && reader.sees("*", 1)) reader.at++;
    }
    const operand = readOperand(reader);
    if (!operand) break;
    operands.push(operand);
    if (readWrite(reader, operand)) plain = false;
    if (writes) markWritten(operand);
    while (reader.typescript && !reader.peek().afterNewline && (reader.eat("as") || reader.eat("satisfies"))) {
      reader.skipType();
    }

    if (reader.sees("?")) reader.awaitedColons++;
    else if (reader.sees(":") && reader.awaitedColons > awaitedOutside) reader.awaitedColons--;
    else if (!BINARY.has(reader.peek().text)) break;
    reader.at++;
    plain = false;
  }
  reader.awaitedColons = awaitedOutside;
  return { start, end: reader.at, operands, only: plain ? (operands[0] ?? null) : null, spread };
}

/** The expressions in the brackets that open here. */
export function readList(reader: Reader): Expression[] {
  const list: Expression[] = [];
  reader.each(() => {
    if (!reader.eat(",") && !reader.eat("}{")) list.push(readExpression(reader));
  });
  return list;
}

/** Marks the target of an assignment: for a destructuring pattern, each target in it. */
export function markWritten(operand: Operand): void {
  operand.written = true;
  operand.assigned = null;
  if (operand.steps.length > 0) return;
  for (const part of operand.parts) part.operands.forEach(markWritten);
}

function readWrite(reader: Reader, target: Operand): boolean {
  const { text, afterNewline } = reader.peek();
  const assigns = ASSIGNING.has(text);
  if (!assigns && (afterNewline || (text !== "++" && text !== "--"))) return false;
  reader.at++;
  markWritten(target);
  const value = assigns ? readExpression(reader).only : null;
  if (text === "=") target.assigned = value;
  const member = memberAt(target, target.steps.length - 1);
  if (member !== null && value?.function) reader.outline.methodNames.add(member);
  return true;
}

export function readOperand(reader: Reader): Operand | null {
  let constructed = false;
  while (!reader.sees(".", 1) && reader.eat("new")) constructed = true;
  if (startsArrow(reader)) return readArrow(reader);
  reader.skipTypeParameters();
  const operand = readHead(reader);
  if (!operand) return null;
  readSteps(reader, operand, constructed);
  if (constructed) {
    operand.constructed = true;
    if (!operand.steps.some((step) => step.kind === "call")) operand.steps.push({ kind: "call", args: [] });
  }
  return operand;
}

function readHead(reader: Reader): Operand | null {
  if (reader.done) return null;
  if (startsFunction(reader)) return readFunction(reader, "expression");
  const token = reader.peek();
  switch (token.text) {
    case "class":
      return readClass(reader, "expression");
    case "{":
      return readObject(reader);
    case "[":
    case "`{": {
      const operand = reader.operand(token.text === "[" ? "array" : "other");
      operand.parts = readList(reader);
      return operand;
    }
    case "(": {
      const at = reader.at;
      const parts = readList(reader);
      const only = parts.length === 1 ? parts[0]?.only : null;
      return only ?? Object.assign(reader.operand("other", at), { parts });
    }
    case "this":
    case "super":
      return reader.operand("this", reader.at++);
    // `import` is listed as an outside name that nothing is known about.
    case "import":
      return reader.operand("name", reader.at++);
    case "new":
      return reader.operand("other", reader.at++);
  }
  if (isIdentifier(token)) return reader.operand("name", reader.at++);
  if (token.kind === "punctuator" || (token.kind === "name" && !KEYWORD_LITERALS.has(token.text))) return null;
  return reader.operand(token.kind === "regex" ? "regex" : "primitive", reader.at++);
}

function readSteps(reader: Reader, operand: Operand, constructed: boolean): void {
  for (;;) {
    const dotted = reader.eat(".") || reader.eat("?.");
    const token = reader.peek();
    if (dotted && token.kind === "property") {
      operand.steps.push({ kind: "member", name: token.text });
      reader.at++;
    } else if (token.text === "[") {
      const name = reader.sees("]", 2) ? stringValue(reader.peek(1)) : null;
      readList(reader);
      operand.steps.push({ kind: "member", name });
    } else if (token.text === "(" || token.text === "`{") {
      const args = readList(reader);
      args.forEach(({ only }, index) => {
        if (only) only.argumentOf = { callee: operand, step: operand.steps.length, index };
      });
      operand.steps.push({ kind: "call", args });
    } else if (token.kind === "template") {
      operand.steps.push({ kind: "call", args: [] });
      reader.at++;
    } else if (reader.typescript && token.text === "!" && !token.afterNewline) {
      reader.at++;
    } else if (!skipTypeArguments(reader, constructed)) {
      return;
    }
  }
}

function skipTypeArguments(reader: Reader, constructed: boolean): boolean {
  const end = reader.typescript && reader.sees("<") ? typeArgumentsEnd(reader.tokens, reader.at) : null;
  if (end === null) return false;
  const next = tokenAt(reader.tokens, end);
  if (!constructed && next.kind !== "end" && !/^[(`;,)]/.test(next.text)) return false;
  reader.skipTypesTo(end);
  return true;
}
