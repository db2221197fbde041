/** Blocks that are one plain `return`. Each answer is exact or negative. */
import type { Shortcut } from "../ir/code.js";
import { startsWithJoin } from "./labels.js";
import { numberValue, stringValue } from "./outline/literals.js";
import { argumentsAt, type Operand, type Outline } from "./outline/model.js";
import { endsOperand, tokenAt, words, type Token } from "./outline/tokens.js";

export interface PlainNames {
  isLabel(operand: Operand): boolean;
  /** Whether a name is the builtin `text`, neither hidden nor replaced. */
  isText(operand: Operand): boolean;
}

const KEYWORD_VALUES = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const ACTIVE_KEYWORDS = words("in instanceof await yield throw while for do");
const HARMLESS_PUNCTUATORS = words("( ) [ ] { } , : ? ?? || && ! === !==");

/** The tokens after `return`, if the block is one statement on that pattern. */
function returnedTokens({ tokens, opaque }: Outline): readonly Token[] | null {
  if (opaque || tokenAt(tokens, 0).text !== "return" || tokenAt(tokens, 1).afterNewline) return null;
  return tokens.slice(1, tokens.findLastIndex(({ text }) => text !== ";") + 1);
}

export function shortcutOf(outline: Outline, names: PlainNames): Shortcut | null {
  const returned = returnedTokens(outline);
  const operand = outline.operands.find(({ at }) => at === 1);
  if (!returned) return null;
  if (operand?.head !== "name") return constantOf(returned);
  const { name } = operand;
  if (returned.length === 3 && isTextCall(operand, names)) return { kind: "text" };
  if (!names.isLabel(operand)) return null;
  if (returned.length === 1) return { kind: "label", name };
  return returned.length === 6 && startsWithJoin(operand, outline) ? { kind: "join", name } : null;
}

function constantOf(returned: readonly Token[]): Shortcut | null {
  const first = tokenAt(returned, 0);
  if (returned.length === 2 && first.text === "-") {
    // Negative zero would not survive being printed.
    const magnitude = numberValue(tokenAt(returned, 1));
    return magnitude ? { kind: "constant", value: -magnitude } : null;
  }
  if (returned.length !== 1) return null;
  const value = stringValue(first) ?? numberValue(first) ?? KEYWORD_VALUES.get(first.text);
  return value === undefined ? null : { kind: "constant", value };
}

function isTextCall(operand: Operand, names: PlainNames): boolean {
  return (
    names.isText(operand) && !operand.constructed && operand.steps.length === 1 && argumentsAt(operand, 0)?.length === 0
  );
}

/** Converting a label to a string or a number can throw or run code, so arithmetic and computed keys are out. */
export function isInert(outline: Outline, names: PlainNames): boolean {
  if (outline.tokens.length === 0) return !outline.opaque;
  const returned = returnedTokens(outline);
  if (!returned || outline.locals.size > 0) return false;
  const isInertToken = ({ kind, text, closer }: Token, index: number): boolean => {
    const previous = tokenAt(returned, index - 1);
    if (kind !== "punctuator") return !ACTIVE_KEYWORDS.has(text) || tokenAt(returned, index + 1).text === ":";
    if (text === "-") return !endsOperand(previous) && tokenAt(returned, index + 1).kind === "number";
    const isComputedKey =
      text === "[" && /^[{,]$/.test(previous.text) && tokenAt(outline.tokens, closer + 1).text === ":";
    return HARMLESS_PUNCTUATORS.has(text) && !isComputedKey;
  };
  const isInertOperand = (operand: Operand): boolean => {
    if (operand.head === "name" && operand.steps.length > 0) return isTextCall(operand, names);
    if (operand.head === "name") return names.isLabel(operand) || operand.name === "undefined";
    return operand.steps.length === 0 && /^(?:primitive|array|object|other)$/.test(operand.head);
  };
  return returned.every(isInertToken) && outline.operands.every(isInertOperand);
}
