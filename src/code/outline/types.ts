/** Where TypeScript's types end. Nothing in a type runs, so the rest of the analysis steps over them. */
import { isIdentifier, skipGroup, tokenAt, words, type Token } from "./tokens.js";

const PREFIXES = words("keyof typeof readonly unique infer new abstract asserts");
const WITHOUT_ARGUMENTS = words("any unknown never number bigint string boolean const");
const IN_ANGLES = words("( ) [ ] { } `{ }{ }` , . ... | & => ; ? : = -");

/** The index after the type that starts at a token. */
export function typeEnd(tokens: readonly Token[], start: number): number {
  let at = start;
  let conditions = 0;
  let branches = 0;
  for (;;) {
    at = operandEnd(tokens, at);
    const { text, afterNewline } = tokenAt(tokens, at);
    if (text === "extends" && !afterNewline) conditions++;
    else if (text === "?" && conditions > branches) branches++;
    else if (text === ":" && branches > 0) [conditions, branches] = [conditions - 1, branches - 1];
    else if (text !== "|" && text !== "&" && (text !== "is" || afterNewline)) return at;
    at++;
  }
}

function operandEnd(tokens: readonly Token[], start: number): number {
  let at = start;
  for (let next = prefixEnd(tokens, at); next !== null; next = prefixEnd(tokens, at)) at = next;
  const first = tokenAt(tokens, at);
  if (first.kind === "end" || (first.kind === "punctuator" && first.closer < 0)) return at;
  at = skipGroup(tokens, first.text === "import" ? at + 1 : at);
  for (;;) {
    const { text, afterNewline } = tokenAt(tokens, at);
    const takesArguments = text === "<" && !afterNewline && !WITHOUT_ARGUMENTS.has(first.text);
    const afterArguments = takesArguments ? angleEnd(tokens, at) : null;
    if (afterArguments !== null) at = afterArguments;
    else if (text === ".") at += 2;
    else if (text === "[" && !afterNewline) at = skipGroup(tokens, at);
    else return at;
  }
}

/** Steps over one thing that leads up to a type: an operator, or the head of a function type. */
function prefixEnd(tokens: readonly Token[], at: number): number | null {
  const { text, closer } = tokenAt(tokens, at);
  if (text === "|" || text === "&" || text === "-" || PREFIXES.has(text)) return at + 1;
  if (text === "<") return angleEnd(tokens, at);
  if (text !== "(" || tokenAt(tokens, closer + 1).text !== "=>") return null;
  const isParameterList =
    [")", "..."].includes(tokenAt(tokens, at + 1).text) ||
    [":", ",", "?"].includes(tokenAt(tokens, skipGroup(tokens, at + 1)).text) ||
    (closer === at + 2 && isIdentifier(tokenAt(tokens, at + 1)));
  return isParameterList ? closer + 2 : null;
}

/** The index after the `>` that closes a `<`; null if what follows cannot be a list of types. */
export function angleEnd(tokens: readonly Token[], start: number): number | null {
  let depth = 0;
  for (let at = start; at < tokens.length; at = skipGroup(tokens, at)) {
    const { kind, text, closer } = tokenAt(tokens, at);
    if (kind !== "punctuator" || closer >= 0) continue;
    if (text === "<") depth++;
    else if (/^>+$/.test(text)) depth -= text.length;
    else if (!IN_ANGLES.has(text) || /^[;)\]}]/.test(text)) return null;
    if (depth <= 0) return depth === 0 ? at + 1 : null;
  }
  return null;
}

/** As `angleEnd`, but after an operand, where `<` is a comparison unless all up to the `>` reads as types. */
export function typeArgumentsEnd(tokens: readonly Token[], start: number): number | null {
  const end = angleEnd(tokens, start);
  if (end === null) return null;
  for (let at = start + 1; ; at++) {
    at = typeEnd(tokens, at);
    // The last type may have stopped at its own `<`, whose closer is part of a `>>`.
    if (at === end - 1 || tokenAt(tokens, at).text === "<") break;
    if (tokenAt(tokens, at).text !== ",") return null;
  }
  const fits = ({ kind, text }: Token): boolean => kind !== "punctuator" || IN_ANGLES.has(text) || /^[<>]+$/.test(text);
  return tokens.slice(start, end).every(fits) ? end : null;
}
