// Every scanning function takes a text and an offset, and returns the offset after its match, or -1.

/** What to look for. A list stands for the longest of its members; a function tests one code point. */
export type ScanPattern =
  | string
  | RegExp
  | { readonly oneOf: string }
  | { readonly ignoreCase: string }
  | ((character: string) => boolean)
  | readonly ScanPattern[];

const LINE_END_PATTERN = /\r\n?|\n/;
const STICKY_COPIES = new WeakMap<RegExp, RegExp>();

/** The code point at an offset; empty at the end of the text. */
export function wholeCharacterAt(text: string, at: number): string {
  return text.slice(at, at + (text.codePointAt(at)! > 0xffff ? 2 : 1));
}

/** Runs a private copy of the expression, so that the caller's flags and `lastIndex` neither matter nor change. */
export function scanRegExp(text: string, at: number, regExp: RegExp): number {
  let sticky = STICKY_COPIES.get(regExp);
  if (!sticky) STICKY_COPIES.set(regExp, (sticky = new RegExp(regExp, `${regExp.flags.replace(/[gy]/g, "")}y`)));
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : -1;
}

function scanIgnoringCase(text: string, at: number, wanted: string): number {
  for (const letter of wanted) {
    const actual = wholeCharacterAt(text, at);
    if (actual.toLowerCase() !== letter.toLowerCase() && actual.toUpperCase() !== letter.toUpperCase()) return -1;
    at += actual.length;
  }
  return at;
}

export function scanPattern(text: string, at: number, pattern: ScanPattern): number {
  if (typeof pattern === "string") return text.startsWith(pattern, at) ? at + pattern.length : -1;
  if (pattern instanceof RegExp) return scanRegExp(text, at, pattern);
  if (Object(pattern) !== pattern) throw new TypeError(`Expected a pattern to look for, but was given ${pattern}.`);
  if (typeof pattern === "function" || "oneOf" in pattern) {
    const character = wholeCharacterAt(text, at);
    if (character === "") return -1;
    const fits = typeof pattern === "function" ? pattern(character) : pattern.oneOf.includes(character);
    return fits ? at + character.length : -1;
  }
  if ("ignoreCase" in pattern) return scanIgnoringCase(text, at, pattern.ignoreCase);
  return pattern.reduce<number>((longest, member) => Math.max(longest, scanPattern(text, at, member)), -1);
}

/** Repeats a pattern for as long as it advances. Never fails. */
export function scanRepeated(text: string, at: number, pattern: ScanPattern): number {
  for (let end = scanPattern(text, at, pattern); end > at; end = scanPattern(text, at, pattern)) at = end;
  return at;
}

/** Stops before the first place where the pattern matches, which may be the end of the text. */
export function scanUpTo(text: string, at: number, pattern: ScanPattern): number {
  if (typeof pattern === "string") return text.indexOf(pattern, at);
  for (; at <= text.length; at += wholeCharacterAt(text, at).length || 1) {
    if (scanPattern(text, at, pattern) >= 0) return at;
  }
  return -1;
}

/** Stops before the next line end, or at the end of the text. Never fails. */
export function scanRestOfLine(text: string, at: number): number {
  while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
  return at;
}

export function scanLineEnd(text: string, at: number): number {
  return scanRegExp(text, at, LINE_END_PATTERN);
}
