import type { SourcePosition } from "../runtime/errors/location.js";

export function lineAndColumn({ line, column }: SourcePosition): string {
  return `${line}:${column}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Spells out the characters that cannot be seen, or that XML does not allow. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, (character) => {
    const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
    return short ?? `\\u{${character.codePointAt(0)!.toString(16).toUpperCase()}}`;
  });
}

export function shortened(text: string, most: number): string {
  const characters = [...text.slice(0, 2 * most + 1)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** A stretch of a grammar as one short line. */
export function excerpt(source: string, most: number): string {
  return printable(shortened(source.trim().replace(/\s*[\r\n]\s*/g, " "), most));
}
