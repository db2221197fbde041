/** A grammar's syntax tree in the form that the printer reads: each comment belongs to a token. */
import { parseTree, type SyntaxNode } from "../../../generated/tree-reader.js";
import type { SourceFile, Span } from "../../ir/source.js";

/** What a token or a comment knows of the white space before it. */
interface Spaced extends Span {
  text: string;
  /** The number of line breaks. */
  breaks: number;
  /** What stands before it on its line, if that is only white space. */
  indentation: string | undefined;
}

export type Comment = Spaced;

export interface Token extends Spaced {
  type: SyntaxNode["type"] | "end of file";
  leading: Comment[];
  trailing: Comment[];
  /** A comment behind this token ends its line, or starts the next. */
  endsLine: boolean;
  /** The token before it `endsLine`. */
  startsLine: boolean;
}

export interface Branch {
  type: SyntaxNode["type"];
  children: Part[];
}

export type Part = Branch | Token;

export interface TokenTree {
  /** Its last child is an empty token, which holds the comments at the end of the file. */
  root: Branch;
  tokens: Token[];
}

const LINE_BREAK = /[\n\u2028\u2029]/;
/** A comment within a line belongs to what follows it, unless that is one of these. */
const CONTINUATIONS = new Set(") < > } , ; | ? * + ^ : / = => -> ..".split(" "));

/** The file has no syntax errors, and its lines end in `\n`. */
export function readTokens({ text, dialect }: SourceFile): TokenTree {
  const tokens: Token[] = [];
  let comments: Comment[] = [];
  let end = 0;

  const spaced = (span: Span): Spaced => {
    const lines = text.slice(end, span.start).split(LINE_BREAK);
    const indentation = lines.length > 1 || end === 0 ? lines.at(-1) : undefined;
    end = span.end;
    return { start: span.start, end, text: text.slice(span.start, end), breaks: lines.length - 1, indentation };
  };
  const token = (type: Token["type"], span: Span): Token => {
    const made = { ...spaced(span), type, leading: comments, trailing: [], endsLine: false, startsLine: false };
    comments = [];
    tokens.push(made);
    return made;
  };
  const branch = (node: SyntaxNode): Branch => {
    const children: Part[] = [];
    for (const child of node.children) {
      if (child.kind === "rule") children.push(branch(child));
      else if (child.kind === "comment") comments.push(spaced(child));
      else if (child.kind !== "skipped") children.push(token(child.type, child));
    }
    return { type: node.type, children };
  };

  const root = branch(parseTree(text, { peggy: dialect.peggySyntax }).root);
  root.children.push(token("end of file", { start: text.length, end: text.length }));
  attachComments(tokens, new Set(root.children.map(firstToken)));
  return { root, tokens };
}

/** Until now, all comments lead a token. `starts` are the first tokens of the rules and the file's other parts. */
function attachComments(tokens: readonly Token[], starts: ReadonlySet<Token>): void {
  for (const [index, token] of tokens.entries()) {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    if (!previous) continue;
    if (next && (token.type === "/" || token.type === "=")) moveToNextLine(token, next);
    const { leading } = token;
    if (leading.length === 0) continue;
    const isBroken = breaksBefore(token) > 0;
    if (!isBroken && !starts.has(token) && !CONTINUATIONS.has(token.text)) continue;
    const firstOnLine = leading.findIndex(({ breaks }) => breaks > 0);
    previous.trailing = leading.splice(0, firstOnLine < 0 ? leading.length : firstOnLine);
    previous.endsLine = token.startsLine = isBroken || starts.has(token);
  }
}

/** A "/" or "=" at the end of a line is printed at the start of the next one, and so behind the comments between. */
function moveToNextLine(sign: Token, next: Token): void {
  const after: Spaced[] = [...next.leading, next];
  const lineStart = after.findLastIndex(({ breaks }) => breaks > 0);
  if (lineStart < 0) return;
  const [first, last] = [after[0]!, after[lineStart]!];
  first.breaks = Math.max(first.breaks, sign.breaks);
  sign.leading = sign.leading.concat(next.leading.splice(0, lineStart));
  sign.breaks = last.breaks;
  last.breaks = 0;
}

export function isToken(part: Part): part is Token {
  return "text" in part;
}

export function firstToken(part: Part): Token {
  return isToken(part) ? part : firstToken(part.children[0]!);
}

export function lastToken(part: Part): Token {
  return isToken(part) ? part : lastToken(part.children.at(-1)!);
}

/** The first run of line breaks between a token and the one before it. Two or more make an empty line. */
export function breaksBefore(token: Token): number {
  return (token.leading.find(({ breaks }) => breaks > 0) ?? token).breaks;
}

export function hasComments({ leading, trailing }: Token): boolean {
  return leading.length > 0 || trailing.length > 0;
}
