/** A block of the grammar's own code, as a function. */
import { BUILTINS } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { textAt } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import { renameIdentifiers } from "../identifiers.js";
import { ModuleScope } from "../module-scope.js";
import { isGeneratorName } from "../names.js";
import { captureEdits } from "./captures.js";
import { copyOf } from "./copy.js";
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
    const isPlain = !code.use && /^\w+$/.test(param.name) && !isGeneratorName(param.name);
    const name = isPlain ? param.name : fragments.add({ text: param.name, form: "inline", ...blamed });
    return isTyped && types ? `${name}: ${types.ofLabel(param) ?? "unknown"}` : name;
  });
  const copy = (): string => ` ${copyOf(scope, place, "body", captureEdits(scope, place, facts.captures))}; `;
  if (!isTyped) return `function (${params.join(", ")}) {${copy()}}`;
  const result = types?.declaredResult(code);
  const renames = new Map(BUILTINS.map((name) => [name, scope.builtin(name)]));
  const body = isLibrary(place.file) ? renameIdentifiers(textAt(place), renames) : copy();
  // Its start is marked, so that what TypeScript says of the function as a whole is reported at the code.
  const marked =
    result && !isLibrary(place.file)
      ? fragments.add({ text: result, form: "inline", origin: { place, copied: false } })
      : result;
  return `(${params.join(", ")})${marked ? `: ${marked}` : ""} => {${body}}`;
}
