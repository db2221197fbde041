/** How the tools write input that is not text: bytes as hex, and tokens as a JSON array. */
import type { InputKind } from "../ir/input.js";
import type { Span } from "../ir/source.js";
import { textOfToken } from "../runtime/inputs/tokens.js";
import { toJson } from "./json.js";
import { printable, shortened } from "./labels.js";

export type ParserInput = string | Uint8Array | readonly unknown[];

/** Where a text is no hex, or no array of tokens. */
export class NotationFault implements Span {
  readonly message: string;
  readonly start: number;
  readonly end: number;

  constructor(message: string, start: number, end = start) {
    this.message = message;
    this.start = start;
    this.end = end;
  }
}

const STRINGS_AND_PUNCTUATION = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]/gs;

export function readNotation(text: string, kind: InputKind): ParserInput | NotationFault {
  return kind === "text" ? text : kind === "bytes" ? readHex(text) : readTokens(text);
}

/** Where a span of the input that `readNotation` gave stands in its text. */
export function spanInText(text: string, kind: InputKind): (span: Span) => Span {
  if (kind === "text") return (span) => span;
  const units = kind === "bytes" ? Array.from(text.matchAll(/\S\S/g), spanOf) : itemsOf(text);
  const last = kind === "bytes" ? text.trimEnd().length : Math.max(text.lastIndexOf("]"), 0);
  return ({ start, end }) => {
    const first = units[start]?.start ?? last;
    return { start: first, end: end > start ? (units[end - 1]?.end ?? last) : first };
  };
}

/** A span of the input as one line of at most about `most` characters. */
export function showInput(input: ParserInput, { start, end }: Span, most: number): string {
  const shown = input.slice(start, Math.min(end, start + 2 * most + 1));
  if (typeof shown === "string") return printable(JSON.stringify(shortened(shown, most)));
  const show = (unit: unknown): string =>
    shown instanceof Uint8Array
      ? Number(unit).toString(16).padStart(2, "0")
      : toJson(textOfToken(unit) ?? unit, "compact");
  return `[${printable(shortened(Array.from<unknown, string>(shown, show).join(" "), most))}]`;
}

function readHex(text: string): Uint8Array | NotationFault {
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (const match of text.matchAll(/([\da-f]{2})|[\da-f]?(\S)/giu)) {
    const [whole, digits, wrong] = match;
    if (digits) {
      bytes[length++] = parseInt(digits, 16);
      continue;
    }
    const cause = /[\da-f]/i.test(wrong!) ? "This digit is alone" : `"${printable(wrong!)}" is no hex digit`;
    const end = match.index + whole.length;
    return new NotationFault(`${cause}. Write two for each byte, as in 0a ff.`, end - wrong!.length, end);
  }
  return bytes.subarray(0, length);
}

function readTokens(text: string): unknown[] | NotationFault {
  const tokens = jsonOf(text);
  if (Array.isArray(tokens)) return tokens;
  const start = text.search(/\S|$/);
  if (start === text.length) return [];
  if (text[start] !== "[") return new NotationFault('Tokens are a JSON array, such as ["a", "b"].', start);
  // The engine's own message does not always have a place.
  const wrong = itemsOf(text).find((item) => jsonOf(text.slice(item.start, item.end)) instanceof SyntaxError);
  if (!wrong)
    return new NotationFault('The tokens must be one JSON array, which ends with "]".', text.trimEnd().length);
  const item = text.slice(wrong.start, wrong.end);
  const message = item ? `This token is not valid JSON: ${causeOf(jsonOf(item))}.` : "A token is missing here.";
  return new NotationFault(message, wrong.start, wrong.end);
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return error;
  }
}

function causeOf(error: unknown): string {
  return printable((error as Error).message.replace(/(?: in JSON)? at position .*|, (?:\.\.\.)?".*/s, ""));
}

/** The items of the array that the text starts with, whether they are valid or not. */
function itemsOf(text: string): Span[] {
  const items: Span[] = [];
  let [depth, from] = [0, text.indexOf("[") + 1];
  const add = (to: number, isLast: boolean): void => {
    const item = text.slice(from, to);
    const start = to - item.trimStart().length;
    if (start < to || !isLast || items.length > 0) items.push({ start, end: start + item.trim().length });
    from = to + 1;
  };
  for (const { 0: mark, index } of text.matchAll(STRINGS_AND_PUNCTUATION)) {
    if (mark === "[" || mark === "{") depth++;
    else if (mark === "]" || mark === "}") depth--;
    if (depth === 0 || (depth === 1 && mark === ",")) add(index, depth === 0);
    if (depth === 0) return items;
  }
  add(text.length, true);
  return items;
}

function spanOf({ 0: found, index }: RegExpExecArray): Span {
  return { start: index, end: index + found.length };
}
