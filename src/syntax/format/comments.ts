/**
 * Prints tokens with their comments. A comment that started or ended a line still does: the token before it leaves a
 * line suffix, and the token after it a boundary, which prettier turns into a line break unless one came in between.
 */
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { firstToken, lastToken, type Comment, type Part, type Token } from "./tokens.js";

const { hardline, join, lineSuffix, lineSuffixBoundary, literalline, literallineWithoutBreakParent, trim } = builders;

/** Text whose lines must keep their indentation. */
export function verbatim(text: string): Doc {
  return join(literalline, text.split("\n"));
}

export function printToken(token: Token, body: Doc = verbatim(token.text)): Doc {
  return [printLeading(token), body, printTrailing(token)];
}

export function printLeading(token: Token): Doc {
  const { leading, startsLine } = token;
  return [startsLine ? lineSuffixBoundary : "", printComments(leading), leading.length > 0 ? spaceBefore(token) : ""];
}

export function printTrailing({ trailing, endsLine }: Token): Doc {
  const lineBreak = endsLine ? literallineWithoutBreakParent : literalline;
  const comments = trailing.map(({ text }) => [" ", join(lineBreak, text.trimEnd().split("\n"))]);
  return endsLine ? lineSuffix([trim, comments]) : comments;
}

/** With what stood between them, but nothing before the first or after the last. */
export function printComments(comments: readonly Comment[]): Doc {
  return comments.map((comment, index) => [index > 0 ? spaceBefore(comment) : "", printComment(comment)]);
}

export function spaceBefore({ breaks }: Comment | Token): Doc {
  return breaks === 0 ? " " : lineBreaks(breaks);
}

/** One line break, or an empty line. */
export function lineBreaks(count: number): Doc {
  return count > 1 ? [hardline, hardline] : hardline;
}

/** The lines of an indented comment move together. */
function printComment({ text, indentation }: Comment): Doc {
  const [first = "", ...rest] = text.trimEnd().split("\n");
  if (!indentation || !rest.every((line) => line.startsWith(indentation) || line.trim() === ""))
    return verbatim(text.trimEnd());
  return join(hardline, [first, ...rest.map((line) => line.slice(indentation.length))]);
}

export function isIgnored({ leading }: Token): boolean {
  return leading.some(({ text }) => /^\/(\/\s*prettier-ignore\s*|\*\s*prettier-ignore\s*\*\/)$/.test(text));
}

export function printAsWritten(part: Part, source: string): Doc {
  const [first, last] = [firstToken(part), lastToken(part)];
  return [printLeading(first), verbatim(source.slice(first.start, last.end)), printTrailing(last)];
}
