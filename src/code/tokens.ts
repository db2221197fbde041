import jsTokens from "js-tokens";
import type { Span } from "../ir/source.js";

export interface CodeToken extends Span {
  /** As `js-tokens` calls it. */
  type: string;
  value: string;
  /** It follows a `.` or `?.`. */
  isMember: boolean;
}

/** Also of code with syntax errors. `start` is the offset that the first token gets. */
export function* tokensIn(code: string, start = 0): Generator<CodeToken> {
  let previous = "";
  for (const { type, value } of jsTokens(code)) {
    const end = start + value.length;
    yield { type, value, start, end, isMember: previous === "." || previous === "?." };
    [start, previous] = [end, value.trim() || previous];
  }
}
