/** Rules out attempts by the next character, as dispatch does on the fast path. */
import { memberTable } from "../core/matching.js";
import { passUnits } from "./linking.js";
import { lookTo, type Machine, type Trivia } from "./machine.js";
import { FIRST_SYMBOL, NO_ENTRIES } from "./subtree.js";

export interface Guard {
  /** 1 at each slot at which an attempt may do anything but fail. */
  slots: Uint8Array;
  /** The attempt skips before all else, and the slot is that of the character after the trivia. */
  isPastTrivia: boolean;
}

export function guardOf(gaps: number[], isPastTrivia = false): Guard {
  const slots = new Uint8Array(ANY_SLOT);
  slots.set(memberTable(gaps).subarray(0, ANY_SLOT));
  return { slots, isPastTrivia };
}

/** 0 at the end of the input, an ASCII character's code plus one, and one slot for all others. */
export function guardSlot(input: string, pos: number): number {
  if (pos >= input.length) return 0;
  const code = input.charCodeAt(pos);
  return code < 128 ? code + 1 : 129;
}

/** For where no attempt can be ruled out. */
export const ANY_SLOT = 130;

/** Trivia after which the skip rule looks farther than this are left to the real skip. */
const LONGEST_PEEK = 100;

function scanTrivia(m: Machine, { scan, units, slots }: Trivia): void {
  const { pos, input, out, reach, peeked } = m;
  const end = passUnits(input, units, pos);
  peeked.from = pos;
  peeked.to = end;
  peeked.reach = end + 1;
  peeked.comments = NO_ENTRIES;
  if (slots?.[guardSlot(input, end)] === 0) return;
  m.reach = end + 1;
  m.out = NO_ENTRIES;
  const last = scan(m, end);
  peeked.to = m.reach - last > LONGEST_PEEK ? -1 : last;
  peeked.reach = m.reach;
  peeked.comments = m.out;
  m.out = out;
  m.reach = reach;
}

/** Where the trivia at `pos` end, or -1 if only the real skip can tell. The last answer is kept. */
export function peekPastTrivia(m: Machine): number {
  const { peeked } = m;
  if (m.pos !== peeked.from) scanTrivia(m, m.grammar.trivia!);
  lookTo(m, peeked.reach);
  if (peeked.to < 0 || peeked.to >= m.changeAt) return -1;
  if (peeked.to > m.skippedTo) m.skippedTo = peeked.to;
  return peeked.to;
}

/** The slot of what comes next, which may be what a repair supplies. */
export function nextSlot(m: Machine, isPastTrivia: boolean): number {
  if (m.pos === m.changeAt) {
    lookTo(m, m.pos + 1);
    const change = m.isEnding ? undefined : m.changes[m.progress.taken];
    return (change && m.grammar.symbols[change.symbol - FIRST_SYMBOL]?.slot) ?? ANY_SLOT;
  }
  const pos = isPastTrivia ? peekPastTrivia(m) : m.pos;
  lookTo(m, pos + 1);
  return pos < 0 ? ANY_SLOT : guardSlot(m.input, pos);
}

/** Whether an attempt here would only fail. */
export function isRuledOut(m: Machine, guard: Guard | undefined): boolean {
  if (!guard) return false;
  const slot = nextSlot(m, guard.isPastTrivia);
  return slot !== ANY_SLOT && guard.slots[slot] === 0;
}
