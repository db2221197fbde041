/** A block of the grammar's own code, as a function. */
import { BUILTINS } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { textAt } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import { renameIdentifiers } from "../identifiers.js";
import { ModuleScope } from "../module-scope.js";
import { isPlainName } from "../names.js";
import { captureEdits } from "./captures.js";
import { copyOf, type Replacement } from "./copy.js";
import { TypeText } from "./type-text.js";

export function codeFunction(scope: ModuleScope, types: TypeText | null, code: Code): string {
  const { fragments } = scope;
  const { place, role, facts } = code;
  if (role === "completion") {
    const param = facts.names.has("options") ? "options: $Options" : "";
    return `(${param}): CompletionHints<$Options> => ({ ${copyOf(scope, place, "body")} })`;
  }
  const isTyped = place.file.dialect.typed;
  // If an argument does not fit the library's code, its parameters lead back to the use.
  const blamed = code.use && { origin: { place: code.use, copied: false } };
  const params = code.params.map((param) => {
    const text = scope.spellingOf(param.name, place);
    const name = !code.use && isPlainName(text) ? text : fragments.add({ text, form: "inline", ...blamed });
    return isTyped && types ? `${name}: ${types.ofLabel(param) ?? "unknown"}` : name;
  });
  const edits = (): Replacement[] => {
    const [prelude, ...uses] = captureEdits(scope, place, facts.captures);
    return [...(prelude ? [prelude] : []), ...fieldEdits(code, isTyped && !!types), ...uses];
  };
  const copy = (): string => ` ${copyOf(scope, place, "body", edits())}; `;
  if (!isTyped) return `function (${params.join(", ")}) {${copy()}}`;
  const result = types?.declaredResult(code);
  const renames = new Map(BUILTINS.map((name) => [name, scope.builtin(name)]));
  const body = isLibrary(place.file) ? renameIdentifiers(textAt(place), renames) : copy();
  // Its start is marked, so that what TypeScript says of the function as a whole is reported at the code.
  const origin = isLibrary(place.file) ? {} : { origin: { place, copied: false } };
  const asserted = types && code.type && copyOf(scope, code.type, "inline");
  const marked = result ? fragments.add({ text: result, form: "inline", ...origin }) : asserted;
  return `(${params.join(", ")})${marked ? `: ${marked}` : ""} => {${body}}`;
}

/** Makes a function's body of one field of a node. */
function fieldEdits({ role, place, literalEnds = [] }: Code, isTyped: boolean): Replacement[] {
  const insert = (at: number, text: string): Replacement => ({ start: at, end: at, text });
  if (role === "members") return [insert(place.start, " return { "), insert(place.end, "\n} ")];
  if (role !== "field") return [];
  return [insert(place.start, " return "), ...(isTyped ? literalEnds : []).map((end) => insert(end, " as const"))];
}
