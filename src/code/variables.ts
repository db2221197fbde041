import type { Occurrence } from "../ir/code.js";
import { mayBeOutside } from "./model.js";
import { outlineOf } from "./outline.js";
import { framed, offsetIn, type CodeForm } from "./snippets.js";
import { tokensIn } from "./tokens.js";

/** Where code names a variable that it does not declare. In code that cannot be read, any name but a member's counts. */
export function outsideVariablesIn(text: string, form: CodeForm): Occurrence[] {
  const { operands, shorthands, opaque } = outlineOf(framed(text, form));
  if (opaque) return namesIn(text);
  return operands.filter(mayBeOutside).map(({ name, at }) => {
    return { name, at: offsetIn(text, form, at), role: shorthands.has(at) ? "property" : "plain" };
  });
}

function namesIn(text: string): Occurrence[] {
  return [...tokensIn(text)]
    .filter(({ type, isMember }) => type === "IdentifierName" && !isMember)
    .map(({ value, start }) => ({ name: value, at: start, role: "plain" }));
}
