/** The text of the grammar's own code, as the output holds it. */
import { renameIdentifiers, specifiersIn } from "../../code/index.js";
import { BUILTINS } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { textAt, type Place } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import type { Fragment } from "../assembly/fragments.js";
import { isGeneratorName } from "../names.js";
import type { Output } from "../output.js";
import { quote } from "../text.js";

export function codeFunction(output: Output, code: Code): string {
  const { types, fragments } = output;
  const { place, role, facts } = code;
  if (role === "completion") {
    const param = facts.names.has("options") ? "options: $Options" : "";
    return `(${param}): CompletionHints<$Options> => ({ ${copyOf(output, place, "body")} })`;
  }
  const isTyped = place.file.dialect === "fex";
  // If an argument does not fit the library's code, its parameters lead back to the use.
  const blamed = code.use && { origin: { place: code.use, copied: false } };
  const params = code.params.map((param) => {
    const isPlain = !code.use && /^\w+$/.test(param.name) && !isGeneratorName(param.name);
    const name = isPlain ? param.name : fragments.add({ text: param.name, form: "inline", ...blamed });
    return isTyped && types ? `${name}: ${types.ofLabel(param) ?? "unknown"}` : name;
  });
  if (!isTyped) return `function (${params.join(", ")}) { ${copyOf(output, place, "body")}; }`;
  const result = role === "action" ? types?.declaredResult(code) : isLibrary(place.file) ? undefined : "unknown";
  const renames = new Map(BUILTINS.map((name) => [name, output.builtin(name)]));
  const body = isLibrary(place.file)
    ? renameIdentifiers(textAt(place), renames)
    : ` ${copyOf(output, place, "body")}; `;
  // Its start is marked, so that what TypeScript says of the function as a whole is reported at the code.
  const marked =
    result && !isLibrary(place.file)
      ? fragments.add({ text: result, form: "inline", origin: { place, copied: false } })
      : result;
  return `(${params.join(", ")})${marked ? `: ${marked}` : ""} => {${body}}`;
}

/** Placeholders for the text of a place, with its relative module specifiers as the output needs them. */
export function copyOf(output: Output, place: Place, form: Fragment["form"]): string {
  const { fragments, settings } = output;
  const text = textAt(place);
  const part = (start: number, end: number, as: Fragment["form"]): string => {
    const origin = { place: { ...place, start: place.start + start, end: place.start + end }, copied: true };
    return fragments.add({ text: text.slice(start, end), form: as, origin });
  };
  let [written, copied] = ["", 0];
  for (const { start, end, specifier } of /import|require|from/.test(text) ? specifiersIn(text) : []) {
    const moved = settings.relocate(specifier, place.file.path);
    if (moved === specifier) continue;
    const origin = { place: { ...place, start: place.start + start, end: place.start + end }, copied: false };
    written += part(copied, start, "inline") + fragments.add({ text: quote(moved), form: "inline", origin });
    copied = end;
  }
  if (copied === 0) return part(0, text.length, form);
  return written + part(copied, text.length, "inline") + (form === "inline" ? "" : fragments.add({ text: "", form }));
}
