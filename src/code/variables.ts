import jsTokens from "js-tokens";
import type { Occurrence } from "../ir/code.js";
import { mayBeOutside } from "./model.js";
import { outlineOf } from "./outline.js";
import { framed, offsetIn, type CodeForm } from "./snippets.js";

/** Where code names a variable that it does not declare. In code that cannot be read, any name but a member's counts. */
export function outsideVariablesIn(text: string, form: CodeForm): Occurrence[] {
  const { operands, shorthands, opaque } = outlineOf(framed(text, form));
  if (opaque) return namesIn(text);
  return operands.filter(mayBeOutside).map(({ name, at }) => {
    return { name, at: offsetIn(text, form, at), role: shorthands.has(at) ? "property" : "plain" };
  });
}

function namesIn(text: string): Occurrence[] {
  const found: Occurrence[] = [];
  let [at, previous] = [0, ""];
  for (const { type, value } of jsTokens(text)) {
    if (type === "IdentifierName" && previous !== "." && previous !== "?.")
      found.push({ name: value, at, role: "plain" });
    [at, previous] = [at + value.length, value.trim() || previous];
  }
  return found;
}
