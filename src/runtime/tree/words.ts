/**
 * A rough idea of a token, from the text. A grammar without a skip rule may have a leaf for each character, and text that
 * is passed over may match no token at all.
 */
import { matchPattern, nextCharacter } from "../core/matching.js";
import { scanText, symbolAt } from "./changes.js";
import type { Machine } from "./machine.js";
import type { TreeEntry } from "./subtree.js";

const WORD_OR_QUOTED: RegExp = /[\p{ID_Continue}$]+|(["'`])(?:(?!\1)[^\\\n\r]|\\.){0,1000}\1|[ \t]+|\r\n/uy;
const WITHIN_WORD: RegExp = /(?<=[\p{ID_Continue}$])[\p{ID_Continue}$]|(?<=[ \t])[ \t]/uy;

/** No token is looked for in more text than this. */
export const LONGEST_DROPPED = 1000;

/** Of a word, a quoted text, a run of blanks, or else one character. */
export function endOfWord(input: string, start: number): number {
  return Math.max(matchPattern(WORD_OR_QUOTED, input, start), nextCharacter(input, start));
}

/** Whether a leaf stops in the middle of a word or of blanks, and is no literal. */
export function splitsWord(m: Machine, { symbol, end }: TreeEntry): boolean {
  return !symbolAt(m, symbol)?.text?.trim() && matchPattern(WITHIN_WORD, m.input, end) >= 0;
}

/** Whether a leaf counts as a token. */
export function endsToken(m: Machine, leaf: TreeEntry): boolean {
  return leaf.end > 0 && m.input.charCodeAt(leaf.end - 1) > 32 && !splitsWord(m, leaf);
}

/** Where the token at `start` may end, nearest first: as a word, and as the grammar's longest token. */
export function tokenEndsAt(m: Machine, start: number): number[] {
  const text = m.input.slice(start, start + LONGEST_DROPPED);
  let longest = 0;
  for (const { scan } of m.grammar.tokens) if (scan) longest = Math.max(longest, scanText(m, scan, text));
  const ends = new Set([endOfWord(m.input, start)]);
  if (longest > 0 && longest < LONGEST_DROPPED) ends.add(start + longest);
  return [...ends].sort((a, b) => a - b);
}
