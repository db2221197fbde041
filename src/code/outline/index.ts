import { selfOf, type Binding, type Operand, type Outline, type Scope } from "./model.js";
import { Reader } from "./reader.js";
import { wordsIn } from "./snippets.js";
import { readStatement } from "./statements.js";
import { tokenize } from "./tokens.js";

/** Outlines a list of statements. Never throws: code that it cannot follow comes out as `opaque`. */
export function outlineOf(text: string, typescript: boolean): Outline {
  const { list, doubtful } = tokenize(text);
  const outline: Outline = {
    tokens: list,
    top: { parent: null, bindings: new Map(), holdsVars: true, owner: null },
    operands: [],
    locals: new Set(),
    typeNames: new Set(),
    methodNames: new Set(),
    imports: [],
    firstExport: null,
    opaque: doubtful,
  };
  const reader = new Reader(outline, typescript);
  try {
    reader.repeat(() => readStatement(reader));
  } catch (error) {
    // Nested more deeply than the stack allows.
    if (!(error instanceof RangeError)) throw error;
    outline.opaque = true;
  }
  outline.operands.forEach(resolve);
  if (outline.opaque) {
    for (const name of new Set(wordsIn(text))) {
      Object.assign(reader.operand("name", -1), { name, scope: outline.top, written: true });
    }
  }
  return outline;
}

function resolve(operand: Operand): void {
  if (operand.head !== "name") return;
  // A function's own `arguments` is just another value of unknown origin.
  if (operand.name === "arguments" && selfOf(operand.scope)) operand.head = "other";
  operand.binding = lookUp(operand.name, operand.scope);
  operand.binding?.uses.push(operand);
}

function lookUp(name: string, innermost: Scope): Binding | null {
  for (let scope: Scope | null = innermost; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding && binding.kind !== "type") return binding;
  }
  return null;
}
