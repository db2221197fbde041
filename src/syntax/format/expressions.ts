/** The layout of a rule's body. Items are always parted by white space, since `a . b` and `"a" i` depend on it. */
import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import { isIgnored, printAsWritten, printComments, printToken, printTrailing } from "./comments.js";
import type { Context } from "./context.js";
import { breaksBefore, firstToken, isToken, type Branch, type Part, type Token } from "./tokens.js";

const { align, breakParent, group, hardline, ifBreak, indent, join, line, softline } = builders;

/** That of "/ " and "= ". */
export const SIGN_WIDTH = 2;
const MARKER_WIDTH = "#right ".length;
const LONG_LIST = 10;

/** Any part of an expression or of a rule's head. */
export function printPart(part: Part, context: Context): Doc {
  if (isToken(part)) return printToken(part, context.code.get(part.start));
  const { type, children } = part;
  if (type === "Choice") return printInnerChoice(part, context);
  if (type === "Arguments" || (type === "Primary" && children[0]!.type === "(")) return printEnclosed(part, context);
  return children.map((child) => [printPart(child, context), child.type === "," ? " " : ""]);
}

export function printSpaced(parts: readonly Part[], context: Context): Doc {
  return join(
    " ",
    parts.map((part) => printPart(part, context)),
  );
}

/** The token that a part consists of, if it is only one. */
export function soleToken(part: Part): Token | undefined {
  if (isToken(part)) return part;
  return part.children.length === 1 ? soleToken(part.children[0]!) : undefined;
}

function printEnclosed({ children }: Branch, context: Context): Doc {
  const [open, inside, close] = [children[0] as Token, children.slice(1, -1), children.at(-1) as Token];
  const items = inside.map((part) => [printPart(part, context), part.type === "," ? line : ""]);
  const isShort = inside.length === 1 && soleToken(inside[0]!) && !open.endsLine && !close.startsLine;
  return isShort ? [printToken(open), items, printToken(close)] : printBrackets(open, items, close, softline);
}

/** The brackets stand outside the group, so that comments around them do not break it. */
export function printBrackets(open: Token, items: Doc, close: Token, padding: Doc): Doc {
  const comments = close.leading.length > 0 ? [hardline, printComments(close.leading)] : "";
  const inside = group([indent([padding, items, comments]), padding], { shouldBreak: close.startsLine });
  return [printToken(open), inside, close.text, printTrailing(close)];
}

function printInnerChoice(choice: Branch, context: Context): Doc {
  const alternatives = printAlternatives(choice, context, false);
  return choice.children.length === 1 ? alternatives : group([ifBreak(" ".repeat(SIGN_WIDTH)), alternatives]);
}

/**
 * The alternatives stand on one line or each on its own, as the group around them does. A choice with levels is always
 * broken, and so is one that its author broke.
 */
export function printAlternatives({ children }: Branch, context: Context, followsSign: boolean): Doc {
  const alternatives = children.filter((child): child is Branch => !isToken(child));
  const slashes = children.filter(isToken);
  if (slashes.length === 0) return align(followsSign ? SIGN_WIDTH : 0, printAlternative(alternatives[0]!, 0, context));

  const hasLevels = alternatives.some((each) => each.children[0]!.type === "Marker");
  const isBroken = hasLevels || slashes.some((slash) => breaksBefore(slash) > 0);
  // A list of names or words may have several on a line.
  const fillsLines = (isBroken || alternatives.length >= LONG_LIST) && alternatives.every(soleToken);
  const printed = alternatives.map((alternative, index) => {
    const slash = slashes[index - 1];
    const body = [slash, firstToken(alternative)].some((token) => token && isIgnored(token))
      ? printAsWritten(alternative, context.source)
      : printAlternative(alternative, hasLevels ? MARKER_WIDTH : 0, context);
    if (!slash) return align(SIGN_WIDTH, body);
    const doc = [line, breaksBefore(slash) > 1 ? hardline : "", printToken(slash), " ", align(SIGN_WIDTH, body)];
    return fillsLines && breaksBefore(slash) === 0 ? group(doc) : doc;
  });
  return [printed, isBroken ? breakParent : ""];
}

function printAlternative({ children }: Branch, markerWidth: number, context: Context): Doc {
  const marker = children.find(isToken);
  const { items, block } = printSequence(children.at(-1) as Branch, context);
  const padding = " ".repeat(Math.max(markerWidth - (marker?.text.length ?? 0), marker ? 1 : 0));
  return [marker ? printToken(marker) : "", padding, align(markerWidth, [items, block])];
}

/**
 * `block` is the action or the node's fields, which break before the items do. Items that do not fit on a line break
 * where their author broke them, and where the line is full.
 */
export function printSequence({ children }: Branch, context: Context): { items: Doc; block: Doc } {
  const items = children.filter(({ type }) => type === "Item").map((item) => [item]);
  const tail = children.at(-1) as Branch;
  const code = tail.type === "Item" ? undefined : (tail.children.find(({ type }) => type === "Code") as Token);
  let block: Doc = code ? [" ", printPart(code, context)] : "";

  const printed = items.map((parts) => printSpaced(parts, context));
  if (tail.type === "NodeTail") {
    const head = tail.children.filter((child) => child !== code);
    const hasOwnLine = breaksBefore(firstToken(tail)) > 0 && !utils.willBreak(block);
    items.push(head);
    printed.push([printSpaced(head, context), hasOwnLine ? block : ""]);
    if (hasOwnLine) block = "";
  }
  const lines = printed.map((doc, index) => {
    if (index === 0) return doc;
    if (breaksBefore(firstToken(items[index]![0]!)) > 0) return [line, doc];
    // An item of several lines may start on this one.
    return utils.willBreak(doc) ? [group(line), doc] : group([line, doc]);
  });
  return { items: group(lines), block };
}
