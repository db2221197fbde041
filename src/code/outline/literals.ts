import type { Token } from "./tokens.js";

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}|(\r\n|0\d?|[^]))/gu;
const CONTROLS = new Map(Object.entries({ 0: "\0", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" }));

/** The value of a string, or of a template without substitutions. Null for anything else, and for bad escapes. */
export function stringValue({ kind, text }: Token): string | null {
  if (kind !== "string" && kind !== "template") return null;
  let valid = true;
  const body = text.slice(1, -1).replace(/\r\n?/g, "\n");
  const value = body.replace(ESCAPE, (_, byte?: string, unit?: string, point?: string, other?: string) => {
    if (other === undefined) {
      const code = parseInt(byte ?? unit ?? point ?? "", 16);
      valid &&= code <= 0x10ffff;
      return valid ? String.fromCodePoint(code) : "";
    }
    valid &&= !/^(?:[1-9xu]|0\d)/.test(other);
    return CONTROLS.get(other) ?? (/[\n\u2028\u2029]/.test(other) ? "" : other);
  });
  return valid ? value : null;
}

/** The value of a finite number. Null for anything else, bigints and legacy octals included. */
export function numberValue({ kind, text }: Token): number | null {
  if (kind !== "number" || /^0\d/.test(text)) return null;
  const value = Number(text.replaceAll("_", ""));
  return Number.isFinite(value) ? value : null;
}
