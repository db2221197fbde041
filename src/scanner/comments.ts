import { scanRestOfLine } from "./patterns.js";

/** A kind of comment. Without `close`, it runs to the end of the line. */
export interface CommentSyntax {
  readonly open: string;
  readonly close?: string;
  readonly nested?: boolean;
}

/** The kind of comment that opens here. The longest opening wins, so `--[[` is not taken for `--`. */
export function commentOpeningAt(text: string, at: number, kinds: readonly CommentSyntax[]): CommentSyntax | undefined {
  let best: CommentSyntax | undefined;
  for (const kind of kinds) {
    if (kind.open.length > (best?.open.length ?? 0) && text.startsWith(kind.open, at)) best = kind;
  }
  return best;
}

/** The comment that opens at `at`, without the line end that stops a line comment. Fails if it is not closed. */
export function scanComment(text: string, at: number, { open, close, nested }: CommentSyntax): number {
  at += open.length;
  if (close === undefined) return scanRestOfLine(text, at);
  for (let depth = 1; at < text.length;) {
    if (text.startsWith(close, at)) {
      at += close.length;
      if (--depth === 0) return at;
    } else if (nested && text.startsWith(open, at)) {
      at += open.length;
      depth++;
    } else {
      at++;
    }
  }
  return -1;
}
