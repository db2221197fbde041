import jsTokens, { type Token as RawToken } from "js-tokens";

/** A `property` is a name after a dot, or a private name. A template with substitutions is a pair of brackets. */
export type TokenKind = "name" | "property" | "string" | "number" | "regex" | "template" | "punctuator" | "end";

export interface Token {
  kind: TokenKind;
  /** As written, but a name's escapes are decoded, and the pieces of a template are "`{", "}{" and "}`". */
  text: string;
  start: number;
  end: number;
  afterNewline: boolean;
  /** For an opening bracket, the index of its partner; otherwise -1. */
  closer: number;
}

export interface Tokens {
  list: readonly Token[];
  /** The split cannot be trusted: brackets do not pair up, or a slash can be read in two ways. */
  doubtful: boolean;
}

export const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const RESERVED = words(`
  await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if import in instanceof let new null return super switch this throw true try typeof var void while with yield
`);

const VALUE_KEYWORDS = words("this super true false null");
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["`{", "}`"],
]);
const CLOSING = new Set(CLOSERS.values());
const BEFORE_DOUBTFUL_SLASH = words("} ++ -- of");
const END: Token = { kind: "end", text: "", start: 0, end: 0, afterNewline: true, closer: -1 };

export function tokenAt(tokens: readonly Token[], index: number): Token {
  return tokens[index] ?? END;
}

/** The index after a token, or after the whole group that it opens. */
export function skipGroup(tokens: readonly Token[], index: number): number {
  return Math.max(index, tokenAt(tokens, index).closer) + 1;
}

export function isIdentifier(token: Token): boolean {
  return token.kind === "name" && !RESERVED.has(token.text);
}

function isCloser(token: Token): boolean {
  return CLOSING.has(token.text);
}

export function endsOperand(token: Token): boolean {
  if (token.kind === "punctuator") return isCloser(token);
  if (token.kind === "name") return !RESERVED.has(token.text) || VALUE_KEYWORDS.has(token.text);
  return token.kind !== "end";
}

export function decodeName(name: string): string {
  if (!name.includes("\\")) return name;
  return name.replace(/\\u(?:([\da-f]{4})|\{([\da-f]+)\})/gi, (escape, short?: string, long?: string) => {
    const code = parseInt(short ?? long ?? "", 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}

/** The significant tokens of JavaScript or TypeScript. Never throws. */
export function tokenize(text: string): Tokens {
  // js-tokens knows no TypeScript: it sees a regex in `a! / b` and `a as T<U> / b`. Each such `!` or `>` is masked.
  for (let masked = text; ;) {
    const result = scan(text, masked);
    if ("list" in result) return result;
    masked = masked.slice(0, result.at) + result.text + masked.slice(result.at + result.text.length);
  }
}

interface Mask {
  at: number;
  text: string;
}

function scan(text: string, masked: string): Tokens | Mask {
  const list: Token[] = [];
  const open: Token[] = [];
  let doubtful = false;
  let afterNewline = false;
  let end = 0;
  for (const raw of jsTokens(masked)) {
    const start = end;
    end += raw.value.length;
    const previous = tokenAt(list, list.length - 1);
    const kind = kindOf(raw, previous);
    if (kind === null) {
      afterNewline ||= raw.type !== "WhiteSpace" && /[\n\r\u2028\u2029]/.test(raw.value);
      continue;
    }
    if (kind === "regex") {
      const mask = maskBeforeDivision(list, masked);
      if (mask) return mask;
    }
    const written = masked === text ? raw.value : text.slice(start, end);
    const token: Token = { kind, text: spelling(raw, written), start, end, afterNewline, closer: -1 };
    if ("closed" in raw && !raw.closed) doubtful = true;
    if (written.startsWith("/") && BEFORE_DOUBTFUL_SLASH.has(previous.text)) doubtful = true;
    if (CLOSERS.has(token.text)) open.push(token);
    else if (isCloser(token)) {
      const opener = open.pop();
      if (opener) opener.closer = list.length;
      if (!opener || CLOSERS.get(opener.text) !== token.text) doubtful = true;
    }
    list.push(token);
    afterNewline = false;
  }
  for (const opener of open) opener.closer = list.length;
  return { list, doubtful: doubtful || open.length > 0 };
}

function maskBeforeDivision(list: readonly Token[], masked: string): Mask | null {
  const last = tokenAt(list, list.length - 1);
  const before = tokenAt(list, list.length - 2);
  const closesType = /^>+$/.test(last.text);
  const assertsNonNull = last.text === "!" && !last.afterNewline && endsOperand(before) && !endsCondition(list);
  if (!closesType && !assertsNonNull) return null;
  // A closing square bracket ends an operand, and js-tokens does not pair it with anything.
  return masked[last.start] === "]" ? null : { at: last.start, text: "]".repeat(last.text.length) };
}

/** Whether the token before the last one ends `if (…)` or a block, so that a statement may start after it. */
function endsCondition(list: readonly Token[]): boolean {
  const closer = list.length - 2;
  if (tokenAt(list, closer).text !== ")") return tokenAt(list, closer).text === "}";
  const keyword = tokenAt(list, list.findLastIndex((token) => token.closer === closer) - 1);
  return keyword.kind === "name" && /^(?:if|for|while|with)$/.test(keyword.text);
}

function kindOf(raw: RawToken, previous: Token): TokenKind | null {
  switch (raw.type) {
    case "IdentifierName":
      return previous.text === "." || previous.text === "?." ? "property" : "name";
    case "PrivateIdentifier":
      return "property";
    case "StringLiteral":
      return "string";
    case "NumericLiteral":
      return "number";
    case "RegularExpressionLiteral":
      return "regex";
    case "NoSubstitutionTemplate":
      return "template";
    case "TemplateHead":
    case "TemplateMiddle":
    case "TemplateTail":
    case "Punctuator":
    case "Invalid":
      return "punctuator";
    default:
      return null;
  }
}

function spelling(raw: RawToken, written: string): string {
  switch (raw.type) {
    case "IdentifierName":
      return decodeName(written);
    case "TemplateHead":
      return "`{";
    case "TemplateMiddle":
      return "}{";
    case "TemplateTail":
      return "}`";
    default:
      return written;
  }
}
