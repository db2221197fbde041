import { markWritten, readExpression, readList } from "./expressions.js";
import { readBody, readFunction, startsFunction } from "./functions.js";
import { importAt } from "./imports.js";
import { readClass } from "./members.js";
import { readKey, readPattern, readVariables } from "./patterns.js";
import type { Reader } from "./reader.js";
import { isIdentifier, skipGroup } from "./tokens.js";

export function readStatement(reader: Reader): void {
  if (reader.done || readImport(reader) || readTypeScriptDeclaration(reader)) return;
  if (startsFunction(reader)) return void readFunction(reader, "declaration");
  const { text } = reader.peek();
  if (text === "class") return void readClass(reader, "declaration");
  if (text === "{") return reader.scoped(() => reader.each(() => readStatement(reader)));
  if (isIdentifier(reader.peek()) && reader.sees(":", 1)) {
    reader.at += 2;
    return readStatement(reader);
  }

  reader.at++;
  switch (text) {
    case "var":
    case "let":
    case "const":
      readVariables(reader, text);
      break;
    case "if":
      readList(reader);
      readStatement(reader);
      if (reader.eat("else")) readStatement(reader);
      return;
    case "with":
    case "while":
    case "switch":
      reader.outline.opaque ||= text === "with";
      readList(reader);
      return readStatement(reader);
    case "for":
      return reader.scoped(() => readLoop(reader));
    case "do":
      readStatement(reader);
      if (reader.eat("while")) readList(reader);
      break;
    case "try":
      readStatement(reader);
      if (reader.eat("catch")) reader.scoped(() => readCatch(reader));
      if (reader.eat("finally")) readStatement(reader);
      return;
    case "case":
      reader.awaitedColons++;
      readExpressions(reader);
      reader.awaitedColons--;
      return void reader.eat(":");
    case "break":
    case "continue":
      if (isIdentifier(reader.peek()) && !reader.peek().afterNewline) reader.at++;
      break;
    case "return":
    case "throw":
      if (!reader.peek().afterNewline) readExpressions(reader);
      break;
    case "export":
      return readExport(reader);
    default:
      reader.at--;
      readExpressions(reader);
  }
  reader.eat(";");
}

function readExpressions(reader: Reader): void {
  do readExpression(reader);
  while (reader.eat(","));
}

function readLoop(reader: Reader): void {
  reader.eat("await");
  reader.enter(() => {
    const { text } = reader.peek();
    if (text === "var" || text === "let" || text === "const") {
      reader.at++;
      readVariables(reader, text);
    } else {
      const [target] = readExpression(reader).operands;
      // Only `for (a of b)` and `for (a in b)` get this far without a semicolon.
      if (target && !reader.sees(";") && !reader.sees(",")) markWritten(target);
    }
    reader.eat("of");
    reader.repeat(() => readExpression(reader));
  });
  readStatement(reader);
}

function readCatch(reader: Reader): void {
  if (reader.sees("(")) {
    reader.enter(() => {
      for (const binding of readPattern(reader, "parameter")) binding.values.push(null);
      reader.skipAnnotation();
    });
  }
  readStatement(reader);
}

function readImport(reader: Reader): boolean {
  const found = importAt(reader.tokens, reader.at);
  if (!found) {
    // TypeScript's `import a = b.c`.
    if (!reader.sees("import") || !reader.sees("=", 2)) return false;
    reader.at++;
    readVariables(reader, "import");
    return true;
  }
  const { statement, next } = found;
  if (statement.reexport) noteExport(reader);
  else for (const { local, typeOnly } of statement.bindings) reader.declare(local, typeOnly ? "type" : "import");
  if (reader.scope === reader.outline.top) reader.outline.imports.push(statement);
  reader.at = next;
  return true;
}

function noteExport(reader: Reader, ahead = 0): void {
  if (reader.scope === reader.outline.top) reader.outline.firstExport ??= reader.peek(ahead).start;
}

function readExport(reader: Reader): void {
  noteExport(reader, -1);
  if (reader.eat("default")) return void (reader.sees("{") && readExpression(reader));
  if (reader.sees("type") && reader.sees("{", 1)) reader.at++;
  // A list of exports runs nothing, so only its names matter.
  if (reader.sees("{")) reader.skipTypesTo(skipGroup(reader.tokens, reader.at));
}

function readTypeScriptDeclaration(reader: Reader): boolean {
  const next = reader.peek(1);
  if (!reader.typescript || next.kind !== "name" || next.afterNewline) return false;
  const { text } = reader.peek();
  const isModifier =
    (text === "const" && next.text === "enum") ||
    (text === "abstract" && next.text === "class") ||
    (text === "declare" && !/^(?:in|instanceof|as)$/.test(next.text));
  if (isModifier) {
    reader.at++;
    return true;
  }
  if (!isIdentifier(next)) return false;

  const start = reader.at;
  if (text === "type" && (reader.sees("=", 2) || reader.sees("<", 2))) {
    reader.declare(next.text, "type");
    reader.at += 2;
    reader.skipTypeParameters();
    if (reader.eat("=")) reader.skipType();
  } else if (text === "interface") {
    reader.declare(next.text, "type");
    reader.at += 2;
    reader.skipTypeParameters();
    while (reader.eat("extends") || reader.eat(",")) reader.skipType();
    reader.skipTypesTo(skipGroup(reader.tokens, reader.at));
  } else if (text === "enum" || (text === "namespace" && reader.sees("{", 2))) {
    const binding = reader.declare(next.text, text === "enum" ? "enum" : "const");
    reader.at += 2;
    if (text === "enum") reader.each(() => readEnumMember(reader));
    else reader.scoped(() => readBody(reader));
    binding.values.push(null);
    binding.ranges.push({ start, end: reader.at });
  }
  return reader.at > start;
}

function readEnumMember(reader: Reader): void {
  readKey(reader);
  if (reader.eat("=")) readExpression(reader);
  reader.eat(",");
}
