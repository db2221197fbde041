/** Questions about loose text, which may be statements, an expression, a type or a list of members. */
import {
  decodeName,
  endsOperand,
  isIdentifier,
  RESERVED,
  skipGroup,
  tokenAt,
  tokenize,
  words,
  type Token,
} from "./tokens.js";
import { angleEnd, typeEnd } from "./types.js";

const BEFORE_KEY = words("{ ( [ , ; readonly");

/** Identifiers that may refer to something outside the text. Never too few; no properties, keys or keywords. */
export function namesIn(text: string): ReadonlySet<string> {
  const { list, doubtful } = tokenize(text);
  return new Set(doubtful ? wordsIn(text) : namesBetween(list, 0, list.length));
}

export function namesBetween(tokens: readonly Token[], start: number, end: number): string[] {
  return tokens
    .slice(start, end)
    .filter((token, index) => isIdentifier(token) && !isKey(tokens, start + index))
    .map((token) => token.text);
}

/** Everything that looks like an identifier, even in strings and comments. */
export function wordsIn(text: string): string[] {
  const found = decodeName(text).match(/[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*/gu) ?? [];
  return found.filter((word) => !RESERVED.has(word));
}

function isKey(tokens: readonly Token[], index: number): boolean {
  const colon = tokenAt(tokens, index + 1).text === "?" ? index + 2 : index + 1;
  if (tokenAt(tokens, colon).text !== ":") return false;
  const previous = tokenAt(tokens, index - 1);
  if (previous.text === "," && followsCase(tokens, index)) return false;
  if (index === 0 || BEFORE_KEY.has(previous.text)) return true;
  return (
    tokenAt(tokens, index).afterNewline && endsOperand(previous) && !/^(?:as|satisfies|keyof)$/.test(previous.text)
  );
}

/** `case a, b:` */
function followsCase(tokens: readonly Token[], index: number): boolean {
  let at = index;
  while (at >= 0 && !/^(?:case|[:;])$/.test(tokenAt(tokens, at).text)) at--;
  return tokenAt(tokens, at).text === "case";
}

/** The identifier tokens that do not follow a dot. */
export function identifiersIn(text: string): Set<string> {
  return new Set(tokenize(text).list.flatMap((token) => (token.kind === "name" ? [token.text] : [])));
}

/** Renames the tokens that `identifiersIn` lists, and keeps every other character. */
export function renameIdentifiers(text: string, renames: ReadonlyMap<string, string>): string {
  if (renames.size === 0) return text;
  let result = "";
  let copied = 0;
  for (const token of tokenize(text).list) {
    const renamed = token.kind === "name" ? renames.get(token.text) : undefined;
    if (renamed === undefined) continue;
    result += text.slice(copied, token.start) + renamed;
    copied = token.end;
  }
  return result + text.slice(copied);
}

/** Whether the members of an object type, given without their braces, include one that cannot be left out. */
export function hasRequiredMember(typeMembers: string): boolean {
  const tokens = tokenize(typeMembers).list;
  const text = (index: number): string => tokenAt(tokens, index).text;
  for (let at = 0; at < tokens.length;) {
    if (text(at) === ";" || text(at) === ",") {
      at++;
      continue;
    }
    if (text(at) === "readonly" && !["?", ":", "("].includes(text(at + 1))) at++;
    const isIndexSignature = text(at) === "[" && text(at + 2) === ":";
    at = skipGroup(tokens, at);
    if (text(at) === "?") at++;
    else if (!isIndexSignature) return true;
    if (text(at) === "<") at = angleEnd(tokens, at) ?? at;
    if (text(at) === "(") at = skipGroup(tokens, at);
    if (text(at) === ":") at = typeEnd(tokens, at + 1);
  }
  return false;
}
