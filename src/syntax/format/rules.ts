/** The layout of a rule: on one line if it fits, and else with "=" and each "/" at the start of a line. */
import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import { printToken } from "./comments.js";
import type { Context } from "./context.js";
import { printAlternatives, printPart, printSequence, printSpaced, SIGN_WIDTH, soleToken } from "./expressions.js";
import { breaksBefore, firstToken, isToken, lastToken, type Branch, type Part, type Token } from "./tokens.js";

const { align, group, hardline, ifBreak, indent, line, literalline } = builders;

export function printRule({ children }: Branch, context: Context): Doc {
  const at = children.findIndex(({ type }) => type === "Equals");
  const head = children.slice(0, at).map((part, index) => printInHead(part, children[index + 1]!, context));
  const hasLongType = isLongType(children[at - 1]!);
  const body = printBody(firstToken(children[at]!), children[at + 1] as Branch, hasLongType, context);
  return [head, body, indent(printSpaced(children.slice(at + 2), context))];
}

/** An attribute that had a line of its own keeps it. */
function printInHead(part: Part, next: Part, context: Context): Doc {
  if (part.type === "Attribute") return [printPart(part, context), breaksBefore(firstToken(next)) > 0 ? hardline : " "];
  if (part.type === "RuleName") return printPart(part, context);
  if (part.type === "Parameters") return indent(printPart(part, context));
  if (isToken(part)) return indent([" ", printPart(part, context)]);
  const [arrow, type] = part.children as [Token, Token];
  // The lines of a long type stay as they are, so its first one keeps its place too.
  const hasOwnLine = isLongType(part) && type.breaks > 0 && type.leading.length === 0;
  const space = hasOwnLine ? [literalline, type.indentation ?? ""] : " ";
  return indent([" ", printToken(arrow), space, printPart(type, context)]);
}

function isLongType(part: Part): boolean {
  return part.type === "ResultType" && lastToken(part).text.includes("\n");
}

function printBody(equals: Token, choice: Branch, startsOwnLine: boolean, context: Context): Doc {
  const afterEquals = (doc: Doc, space: Doc = startsOwnLine ? hardline : line): Doc =>
    indent([space, printToken(equals), " ", doc]);
  const { printWidth, tabWidth } = context.layout;
  // A long class would fit no better on the next line.
  const isTooLong = (soleToken(choice)?.text.length ?? 0) > printWidth - tabWidth - SIGN_WIDTH;
  if (isTooLong && !startsOwnLine) return afterEquals(printAlternatives(choice, context, true), " ");

  const [first] = (choice.children[0] as Branch).children;
  if (choice.children.length > 1 || isToken(first!) || breaksBefore(equals) > 0)
    return group(afterEquals(printAlternatives(choice, context, true)));

  const { items, block } = printSequence(first!, context);
  const isBlockBroken = utils.willBreak(block) && !(first!.children.at(-1) as Branch).children.some(startsLine);
  if (!isBlockBroken) return group(afterEquals(align(SIGN_WIDTH, [items, block])));

  // `Name = a b {` may stay on one line, and then the block is indented like the body of a function.
  const id = Symbol("rule");
  return [
    group(afterEquals(align(SIGN_WIDTH, items)), { id }),
    ifBreak(indent(align(SIGN_WIDTH, block)), block, { groupId: id }),
  ];
}

function startsLine(part: Part): boolean {
  return firstToken(part).startsLine;
}
