import { readExpression, readList } from "./expressions.js";
import { stringValue } from "./literals.js";
import type { Binding, BindingKind } from "./model.js";
import type { Reader } from "./reader.js";
import { isIdentifier, skipGroup, tokenAt } from "./tokens.js";

/** Declares the names of `a`, `[a, ...b]` or `{ a, b: c = 1 }`. */
export function readPattern(reader: Reader, kind: BindingKind): Binding[] {
  const { text } = reader.peek();
  if (isIdentifier(reader.peek())) {
    reader.at++;
    return [reader.declare(text, kind)];
  }
  const bindings: Binding[] = [];
  if (text !== "[" && text !== "{") return bindings;
  reader.each(() => {
    if (reader.eat(",") || reader.eat("...")) return;
    if (text === "{" && tokenAt(reader.tokens, skipGroup(reader.tokens, reader.at)).text === ":") {
      readKey(reader);
      reader.eat(":");
    }
    bindings.push(...readPattern(reader, kind));
    if (reader.eat("=")) readExpression(reader);
  });
  return bindings;
}

export function readKey(reader: Reader): string {
  const token = reader.peek();
  if (token.text === "[") readList(reader);
  else reader.at++;
  return stringValue(token) ?? token.text;
}

/** The declarators after `var`, `let` or `const`. */
export function readVariables(reader: Reader, kind: BindingKind): void {
  do {
    const start = reader.at;
    const isPlain = isIdentifier(reader.peek());
    const bindings = readPattern(reader, kind);
    reader.skipAnnotation();
    const value = reader.eat("=") ? readExpression(reader) : null;
    const isLoopVariable = reader.sees("of") || reader.sees("in");
    for (const binding of bindings) {
      binding.ranges.push({ start, end: reader.at });
      if (value || isLoopVariable) binding.values.push(isPlain && value ? value.only : null);
      if (isPlain && value) binding.initializer = value;
    }
  } while (reader.eat(","));
}
