/** Something that could have come at the place of an error. The shapes are Peggy's. */
export type Expectation =
  | { type: "literal"; text: string; ignoreCase: boolean }
  | { type: "class"; parts: (string | [string, string])[]; inverted: boolean; ignoreCase: boolean; unicode: boolean }
  | { type: "any" }
  | { type: "end" }
  | { type: "other"; description: string };

/** What a message may have to escape. Peggy's messages leave the blanks beyond ASCII as they are. */
const PEGGY_ESCAPED: RegExp = /[\\"\]^\-\p{C}\p{Mn}\p{Mc}]/gu;
const ESCAPED: RegExp = /[\\"\]^\-\p{C}\p{Mn}\p{Mc}\p{Z}\p{DI}\u2800]/gu;
export const BYTE_ESCAPED: RegExp = /[\\"\]^-]|[^ -~]/g;

/** Makes unprintable characters visible, and puts a backslash before those in `special`. */
function escapeForMessage(text: string, special: string, escaped: RegExp): string {
  return text.replace(escaped, (character) => {
    const code = character.codePointAt(0)!;
    const hex = code.toString(16).toUpperCase();
    const letter = "0tnr"["\0\t\n\r".indexOf(character)];
    if (letter) return `\\${letter}`;
    if (code > 31 && code < 127) return special.includes(character) ? `\\${character}` : character;
    return code < (escaped.unicode ? 160 : 256) ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`;
  });
}

export function quoteForMessage(text: string, escaped: RegExp = ESCAPED): string {
  return `"${escapeForMessage(text, '\\"', escaped)}"`;
}

export function describeExpectation(expectation: Expectation, escaped: RegExp = ESCAPED): string {
  if (expectation.type === "literal") return quoteForMessage(expectation.text, escaped);
  if (expectation.type === "other") return expectation.description;
  if (expectation.type !== "class") return expectation.type === "any" ? "any character" : "end of input";
  const write = (end: string): string => escapeForMessage(end, end.length > 2 ? "" : "\\]^-", escaped);
  const parts = expectation.parts.map((part) => (typeof part === "string" ? write(part) : part.map(write).join("-")));
  return `[${expectation.inverted ? "^" : ""}${parts.join("")}]${expectation.unicode ? "u" : ""}`;
}

/** How an input's messages write an expectation. */
export type Wording = (expectation: Expectation) => string;

/** Each once, and sorted. */
export function namesOf(expected: readonly Expectation[], wording: Wording): string[] {
  return [...new Set(expected.map((each) => wording(each)))].sort();
}

/** `Expected "," or "]" but "oops" found.` */
export function expectationMessage(
  expected: readonly Expectation[],
  found: string | null,
  escaped: RegExp = ESCAPED,
): string {
  const names = namesOf(expected, (each) => describeExpectation(each, escaped));
  return listingSentence(names, found ? quoteForMessage(found, escaped) : "end of input");
}

export function listingSentence([...names]: string[], actual: string): string {
  const last = names.pop();
  if (last === undefined) return `Unexpected ${actual}.`;
  const others = names.length > 1 ? `${names.join(", ")}, or ` : names.length ? `${names[0]} or ` : "";
  return `Expected ${others}${last} but ${actual} found.`;
}

export function peggyMessage(expected: readonly Expectation[], found: string | null): string {
  return expectationMessage(expected, found, PEGGY_ESCAPED);
}
