/** The layout of a whole grammar: its declarations and rules, with at most one empty line between them. */
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { isIgnored, lineBreaks, printAsWritten, printComments, printToken, spaceBefore } from "./comments.js";
import type { Context } from "./context.js";
import { printBrackets, printPart } from "./expressions.js";
import { printRule } from "./rules.js";
import { breaksBefore, firstToken, hasComments, isToken, lastToken } from "./tokens.js";
import type { Branch, Comment, Part, Token } from "./tokens.js";

const { hardline, ifBreak, indent, line, softline } = builders;

/** The printer may move comments and drop tokens in `root`, so a tree is printed once. */
export function printFile(root: Branch, context: Context): Doc {
  const parts = declarationsOf(root).map(withoutSemicolons);
  return parts.map((part, index) => {
    const [previous, first] = [parts[index - 1], firstToken(part)];
    const isAsWritten = isIgnored(first);
    const below = previous?.type === "Rule" ? takeIndentedComments(first, firstToken(previous)) : [];
    const isEnd = part.type === "end of file";
    const space = lineBreaks(isEnd && first.leading.length === 0 ? 1 : breaksBefore(first));
    const before = [
      below.length > 0 ? indent([spaceBefore(below[0]!), printComments(below)]) : "",
      previous ? space : "",
    ];
    if (isToken(part)) return [before, first.leading.length > 0 ? [printComments(first.leading), hardline] : ""];
    if (isAsWritten) return [before, printAsWritten(part, context.source)];
    return [before, part.type === "Rule" ? printRule(part, context) : printDeclaration(part.children, context)];
  });
}

/** `#extends` has no node of its own in the tree. */
function declarationsOf({ children }: Branch): Part[] {
  if (children[0]!.type !== "#extends") return children;
  const length = children[2]!.type === ";" ? 3 : 2;
  return [{ type: "#extends", children: children.slice(0, length) }, ...children.slice(length)];
}

/**
 * A ";" stays where comments would mean something else without it: one before it is inside the rule, and Peggy
 * needs it before a comment of several lines.
 */
function withoutSemicolons(part: Part): Part {
  if (isToken(part)) return part;
  const children = [...part.children];
  while (children.at(-1)!.type === ";") {
    const [previous, semicolon] = [lastToken(children.at(-2)!), children.at(-1) as Token];
    const { leading, trailing, endsLine } = semicolon;
    if (previous.trailing.length + leading.length > 0 || trailing.some(({ text }) => text.includes("\n"))) break;
    Object.assign(previous, { trailing, endsLine });
    children.pop();
  }
  return { type: part.type, children };
}

/** Comments that go on below a rule, such as an alternative that is commented out, stay indented. */
function takeIndentedComments(next: Token, ruleStart: Token): Comment[] {
  const margin = Math.max(ruleStart.indentation?.length ?? 0, next.indentation?.length ?? 0);
  const spaced = [...next.leading, next];
  const isInside = ({ breaks, indentation = "" }: Comment, index: number): boolean =>
    breaks === 1 && indentation.length > margin && spaced[index + 1]!.breaks > 0;
  const count = next.leading.findIndex((comment, index) => !isInside(comment, index));
  return next.leading.splice(0, count < 0 ? next.leading.length : count);
}

/** Words with spaces between them, and at most one list in braces. */
function printDeclaration(parts: readonly Part[], context: Context): Doc {
  const flat = parts.flatMap(flatten);
  const [open, close] = [flat.findIndex(({ type }) => type === "{"), flat.findIndex(({ type }) => type === "}")];
  if (open < 0) return printWords(flat, context);
  const list = printList(flat[open]!, flat.slice(open + 1, close), flat[close]!, context);
  const after = flat.slice(close + 1);
  const space = after.length === 0 || after[0]!.type === ";" ? "" : " ";
  return [printWords(flat.slice(0, open), context), " ", list, space, printWords(after, context)];
}

function flatten(part: Part): Token[] {
  return isToken(part) ? [part] : part.children.flatMap(flatten);
}

function printWords(tokens: readonly Token[], context: Context): Doc {
  return tokens.map((token, index) => {
    const isTight = index === 0 || /^[,:;<>()]$/.test(token.type) || /^[<(]$/.test(tokens[index - 1]!.type);
    return [isTight ? "" : " ", printPart(token, context)];
  });
}

function printList(open: Token, tokens: readonly Token[], close: Token, context: Context): Doc {
  const { bracketSpacing = true, trailingComma } = context.layout;
  if (tokens.length === 0) return printBrackets(open, "", close, close.leading.length > 0 ? softline : "");
  const items: Doc[] = [];
  let words: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    const isLast = index === tokens.length - 1;
    if (token.type !== ",") words.push(token);
    if (token.type !== "," && !isLast) continue;
    const isKept = token.type === "," && (!isLast || hasComments(token) || token.startsLine || token.endsLine);
    const comma = isKept ? printToken(token) : ifBreak(trailingComma === "none" ? "" : ",");
    items.push(printWords(words, context), comma, isLast ? "" : line);
    words = [];
  }
  return printBrackets(open, items, close, bracketSpacing ? line : softline);
}
