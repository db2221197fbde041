/** Grammar text as it may stand in generated code. */
import type { Primitive } from "../ir/nodes.js";
import { END_OF_INPUT } from "../ir/ranges.js";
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

export function stickyRegex(source: string, flags: string): string {
  return `new RegExp(${quote(source)}, "${flags}y")`;
}

export function primitive(value: Primitive): string {
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "string" ? quote(value) : Object.is(value, -0) ? "-0" : String(value);
}

/** Nothing in it reads as a directive to a compiler or a bundler either. */
function commentText(text: string): string {
  return escaped(text).replace(/[@#](?=ts-|__|\s*source(Mapping)?URL)/g, "$&\\");
}

export function lineComment(text: string): string {
  return `// ${commentText(text.replaceAll("\t", "  "))}`.trimEnd();
}

export function blockComment(text: string): string {
  return `/* ${commentText(text).replaceAll("*/", "*\\/")} */`;
}

/** A code unit as a number, with its character beside it. */
export function unitCode(code: number): string {
  return `${code} /* ${code === END_OF_INPUT ? "end" : quote(String.fromCharCode(code))} */`;
}
