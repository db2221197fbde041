/** Terminals. All of them consume. */
import type { Writer } from "./writer.js";

const KEYWORDS = ["`a`", "`ab`", "`abc`", "`ab`i", "`cab`i", "`b1`"];
const REGEXES = [
  "%/a+/",
  "%/[ab]c?/",
  "%/a|ab|b/",
  "%/b(?=c)/",
  "%/(?<!a)b/",
  "%/A[b-c]*/i",
  "%/\\d+/",
  "%/[^a,]/u",
  "%/(a|b)\\1/",
];

export function literal(writer: Writer): string {
  const { random, letters } = writer;
  const text = random.several(1, random.pick([1, 1, 2, 3]), () => random.pick(letters)).join("");
  return JSON.stringify(text) + caseFlag(writer);
}

export function characterClass(writer: Writer): string {
  const { random, letters } = writer;
  const wide = writer.has("unicode") ? ["à-ÿ", "😀-😎", "j-t", ...(writer.isPeggy ? [] : ["\\p{L}", "\\p{Lu}"])] : [];
  const part = () => random.pick(random.chance(0.3) ? ["a-c", "b-z", "0-9", "A-Z", ...wide] : letters);
  const parts = random.several(1, 3, part).join("").replaceAll("\n", "\\n");
  return `[${random.chance(0.2) ? "^" : ""}${parts}]${caseFlag(writer)}`;
}

function caseFlag(writer: Writer): string {
  return writer.random.chance(writer.has("unicode") ? 0.35 : 0.06) ? "i" : "";
}

export function terminal(writer: Writer): string {
  const { random } = writer;
  if (writer.sometimes("keywords", 0.3)) return random.pick(KEYWORDS);
  if (writer.sometimes("regexes", 0.3)) return random.pick(REGEXES);
  if (writer.sometimes("bytes", 0.1)) return random.pick(["%u8", "%i8", "%i16le", "%take<1>", "%take<2>", "%varint"]);
  if (random.chance(0.06)) return ".";
  return random.chance(0.7) ? literal(writer) : characterClass(writer);
}

/** Without code or hard failures, for places where the language does not say how often an expression is tried. */
export function plain(writer: Writer): string {
  const one = () => terminal(writer);
  return writer.oneOf(
    one,
    one,
    () => `(${one()} / ${one()})`,
    () => `(${one()} ${one()})`,
  );
}
