import { scanLineEnd, scanRegExp, scanRepeated } from "./patterns.js";

const IDENTIFIER_START_PATTERN = /[\p{ID_Start}_]/u;
// Bounded, because an open repetition of a Unicode class overflows the stack of the regex engine on a huge word.
const WORD_PART_PATTERN = /\p{ID_Continue}{1,256}/u;
const DECIMAL_PATTERN = /[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/;
const ESCAPE_PATTERN = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\}|0(?!\d)|[^xu\d])/;

/** A run of word characters, maybe empty. */
export function scanWord(text: string, at: number): number {
  return scanRepeated(text, at, WORD_PART_PATTERN);
}

export function scanIdentifier(text: string, at: number): number {
  return scanRegExp(text, at, IDENTIFIER_START_PATTERN) < 0 ? -1 : scanWord(text, at);
}

/** An optional sign, then digits of the radix. */
export function scanInteger(text: string, at: number, radix: number): number {
  const first = text[at] === "+" || text[at] === "-" ? at + 1 : at;
  let end = first;
  while (parseInt(text.charAt(end), 36) < radix) end++;
  return end > first ? end : -1;
}

/** `1`, `-1.5`, `.5`, `1e-3`. A dot or an `e` without digits after it is left alone. */
export function scanDecimal(text: string, at: number): number {
  return scanRegExp(text, at, DECIMAL_PATTERN);
}

/** From the quote at `at`, stops at the same quote again or, if there is none, at the end of the line. */
export function scanQuotedBody(text: string, at: number): number {
  const quote = text[at++];
  while (at < text.length && text[at] !== quote && text[at] !== "\n" && text[at] !== "\r") {
    at = text[at] === "\\" ? Math.max(at + 2, scanLineEnd(text, at + 1)) : at + 1;
  }
  return Math.min(at, text.length);
}

/** A string in one of the quotes, on one line, whose escapes are all JavaScript's. */
export function scanStringLiteral(text: string, at: number, quotes: string): number {
  if (at >= text.length || !quotes.includes(text.charAt(at))) return -1;
  const close = scanQuotedBody(text, at);
  if (text[close] !== text[at]) return -1;
  while (at >= 0 && at < close) at = text[at] === "\\" ? scanRegExp(text, at, ESCAPE_PATTERN) : at + 1;
  return at < 0 ? -1 : close + 1;
}
