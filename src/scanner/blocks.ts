import { commentOpeningAt, type CommentSyntax, scanComment } from "./comments.js";
import { scanQuotedBody } from "./tokens.js";

/** The parts of a text in which delimiters do not count. */
export interface OpaqueSyntax {
  readonly comments: readonly CommentSyntax[];
  readonly quotes: string;
}

/**
 * Returns a function that steps over the string at an offset, or else over one character. A quote that is not closed
 * on its line is an ordinary character. So are all like it up to that line's end, and knowing that keeps a walk linear.
 */
function stepperOverStrings(text: string, quotes: string): (at: number) => number {
  const unclosedUntil = new Map<string, number>();
  return (at) => {
    const quote = text.charAt(at);
    if (!quotes.includes(quote) || at < (unclosedUntil.get(quote) ?? 0)) return at + 1;
    const end = scanQuotedBody(text, at);
    if (text[end] === quote) return end + 1;
    unclosedUntil.set(quote, end);
    return at + 1;
  };
}

/** From `open` to the `close` that balances it, at any depth. */
export function scanBlock(text: string, at: number, open: string, close: string, syntax: OpaqueSyntax): number {
  if (!text.startsWith(open, at)) return -1;
  const step = stepperOverStrings(text, syntax.quotes);
  at += open.length;
  for (let depth = 1; at >= 0 && at < text.length;) {
    const comment = commentOpeningAt(text, at, syntax.comments);
    if (comment) {
      at = scanComment(text, at, comment);
    } else if (text.startsWith(close, at)) {
      at += close.length;
      if (--depth === 0) return at;
    } else if (text.startsWith(open, at)) {
      at += open.length;
      depth++;
    } else {
      at = step(at);
    }
  }
  return -1;
}

/** Drops the comments outside strings. A closed block comment leaves a space, so that its neighbours stay apart. */
export function removeComments(text: string, syntax: OpaqueSyntax): string {
  const step = stepperOverStrings(text, syntax.quotes);
  let kept = "";
  let from = 0;
  for (let at = 0; at < text.length;) {
    const comment = commentOpeningAt(text, at, syntax.comments);
    if (!comment) {
      at = step(at);
      continue;
    }
    kept += text.slice(from, at);
    from = at = scanComment(text, at, comment);
    if (at < 0) return kept;
    if (comment.close !== undefined) kept += " ";
  }
  return kept + text.slice(from);
}
