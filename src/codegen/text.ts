/** Grammar text as it may stand in generated code. */
import type { Primitive } from "../ir/nodes.js";
import { PLACEHOLDER_MARK } from "./assembly/fragments.js";

/** All that could end a comment or a script element, hide itself, or be taken for a placeholder. */
const UNSAFE = new RegExp(`[\\p{C}\\p{Zl}\\p{Zp}${PLACEHOLDER_MARK}]|<(?=/script|!--)`, "giu");

function escaped(text: string): string {
  return text.replace(UNSAFE, (character) =>
    Array.from(
      { length: character.length },
      (_, i) => `\\u${character.charCodeAt(i).toString(16).padStart(4, "0")}`,
    ).join(""),
  );
}

export function quote(text: string): string {
  return escaped(JSON.stringify(text));
}

export function primitive(value: Primitive): string {
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "string" ? quote(value) : Object.is(value, -0) ? "-0" : String(value);
}

/** Nothing in it reads as a directive to a compiler or a bundler either. */
export function lineComment(text: string): string {
  return `// ${escaped(text.replace(/\s+/g, " ")).replace(/[@#](?=ts-|__|\s*source(Mapping)?URL)/g, "$&\\")}`;
}
