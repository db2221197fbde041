/** How the machine takes the changes that repairs have made. The text itself stays as it is. */
import { lookTo, NOWHERE, setProgress, type Machine, type Scan } from "./machine.js";
import { addEntry, ERROR_SYMBOL, FIRST_SYMBOL, REPAIR_SYMBOL, type TreeSymbol } from "./subtree.js";

/** Supplied to learn what is expected, since nothing matches it. */
export const UNKNOWN_SYMBOL = -1;

/** The value of what was supplied. No code is run on it, and no predicate refuses it. */
export const UNKNOWN_VALUE: object = Object.freeze({});

export function symbolAt({ grammar }: Pick<Machine, "grammar">, symbol: number): TreeSymbol | undefined {
  return grammar.symbols[symbol - FIRST_SYMBOL];
}

function takeChange(m: Machine): void {
  const { state, taken } = m.progress;
  const { start, end, symbol, read } = m.changes[taken]!;
  if (read) m.out = addEntry(m.out, REPAIR_SYMBOL, ...read);
  m.out = addEntry(m.out, symbol, start, end);
  m.pos = end;
  setProgress(m, { state, taken: taken + 1 });
}

/** Whether the next change passes over text. */
export function isDropped(m: Machine): boolean {
  return !m.isEnding && m.changes[m.progress.taken]!.symbol === ERROR_SYMBOL;
}

/** Passes over the text here if a repair says so. Returns whether it did. */
export function passDropped(m: Machine): boolean {
  if (m.pos !== m.changeAt) return false;
  lookTo(m, m.pos + 1);
  if (!isDropped(m)) return false;
  takeChange(m);
  return true;
}

/** Runs a scan on another text than the input. */
export function scanText(m: Machine, scan: Scan, text: string): number {
  const { input, out, reach } = m;
  m.input = m.walk.input = text;
  const end = scan(m, 0);
  m.input = m.walk.input = input;
  m.out = out;
  m.reach = reach;
  return end;
}

/**
 * Takes the symbol that is supplied here, if it is this one, or has a text that `scan` matches. While the machine is
 * ending the parse, it is given all that it asks for.
 */
export function takeSupplied(m: Machine, symbol: number, scan?: Scan): boolean {
  if (m.isEnding) {
    m.wanted?.push(symbol);
    m.out = addEntry(m.out, symbol, m.pos, m.pos);
    return true;
  }
  const supplied = m.changes[m.progress.taken]!.symbol;
  if (supplied === UNKNOWN_SYMBOL && symbol !== NOWHERE) m.wanted!.push(symbol);
  const text = symbolAt(m, supplied)?.text;
  if (supplied !== symbol && !(scan && text && scanText(m, scan, text) === text.length)) return false;
  takeChange(m);
  m.value = text ?? UNKNOWN_VALUE;
  return true;
}
