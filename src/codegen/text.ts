/** Grammar text as it may stand in generated code. */
import type { Primitive } from "../ir/nodes.js";
import { END_OF_INPUT } from "../ir/ranges.js";
import { PLACEHOLDER_MARK } from "./assembly/fragments.js";

/** Format characters and blanks, as ranges: a property would make the output depend on the engine's version of Unicode. */
const HIDDEN = String.raw`\xa0\xad\u0600-\u0605\u061c\u06dd\u070f\u0890\u0891\u08e2\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\ufdd0-\ufdef\ufeff\ufff0-\ufffb\ufffe\uffff`;
/** Beyond the first plane, only emoji and ideographs are sure to show. */
const HIDDEN_ASTRAL = String.raw`\u{10000}-\u{1efff}\u{1fb00}-\u{1ffff}\u{2fffe}-\u{10ffff}`;

/** All that could end a comment or a script element, hide itself, or be taken for a placeholder. */
const UNSAFE = new RegExp(
  String.raw`[\p{Cc}\p{Cs}\p{Co}${HIDDEN}${HIDDEN_ASTRAL}${PLACEHOLDER_MARK}]|<(?=/script|!--)`,
  "giu",
);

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

/** What the module calls the type of a token. */
export const TOKEN_TYPE = "$Token";

/** A code unit as a number, with its character beside it. */
export function unitCode(code: number): string {
  return `${code} /* ${code === END_OF_INPUT ? "end" : quote(String.fromCharCode(code))} */`;
}
