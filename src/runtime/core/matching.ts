/** Small functions that compiled rules call. Those that match return the next position, or -1. */
import { FAILED, type AnyInput, type Run } from "./run.js";

/** Thrown when the compiled code needs to see more of a stream than has come. */
export const NEEDS_INPUT: symbol = Symbol("needs input");

/** What reading past the input gives. */
export function reachEnd(run: Run): number {
  if (run.partial !== undefined) throw NEEDS_INPUT;
  return -1;
}

/** A unit of the input, or -1 past the end. The intersection keeps TypeScript from narrowing it to the cases tested for. */
export type CodeUnit = number & {};

export function streamUnitAt(run: Run, pos: number): CodeUnit {
  return pos < run.input.length ? run.input.charCodeAt(pos) : reachEnd(run);
}

/** A set's members, each at its code plus one, for at least ASCII. `gaps` are the distances between its boundaries. */
export function memberTable(gaps: number[]): Uint8Array {
  const table = new Uint8Array(gaps.reduce((sum, step) => sum + step, 129));
  for (let i = 0, at = 0; i < gaps.length; at += gaps[i++]!) if (i % 2 === 1) table.fill(1, at, at + gaps[i]!);
  return table;
}

export function matchPattern(sticky: RegExp, input: string, pos: number): number {
  // In the middle of a surrogate pair, a Unicode pattern would step back to its start.
  if (pos > 0 && input.codePointAt(pos - 1)! > 0xffff) {
    const length = matchPattern(sticky, input.slice(pos), 0);
    return length < 0 ? FAILED : pos + length;
  }
  sticky.lastIndex = pos;
  return sticky.test(input) ? sticky.lastIndex : FAILED;
}

/** Waits for more input if a regular expression would look at it, as its probe tells. */
export function probeStream(run: Run, probe: RegExp, pos: number): void {
  if (run.partial !== undefined && matchPattern(probe, run.partial, pos) > run.input.length) reachEnd(run);
}

/** `startsWith`, for input that may be cut short. */
export function streamHasText(run: Run, text: string, pos: number): boolean {
  const { input } = run;
  if (pos + text.length > input.length && text.startsWith(input.slice(pos))) reachEnd(run);
  return input.startsWith(text, pos);
}

export function seekText(run: Run, text: string, pos: number): number {
  const found = run.input.indexOf(text, pos);
  if (found >= 0) return found;
  reachEnd(run);
  return run.input.length;
}

/** Where each of the units that end a run, four at most, comes next. */
export interface Stops {
  units: string[];
  next: number[];
  /** Runs that start before this are left to a loop. It only grows, so no stretch is searched twice. */
  from: number;
  /** By how many units the latest runs were longer than a search is worth. */
  credit: number;
}

/** A search may read all the input. So that this is in proportion, it waits until the parse has read a share of it. */
export function newStops(units: string[], input: string, at: number): Stops {
  return { units, next: [-1, -1, -1, -1], from: at + ((input.length - at) >> 6), credit: 32 };
}

/** The next stop, or the end of the input. A search costs as much as a loop over 8 units, so short runs pause it. */
export function seekStop(stops: Stops, input: string, pos: number): number {
  const { units, next } = stops;
  let end = input.length;
  for (let i = 0; i < units.length; i++) {
    let at = next[i]!;
    if (at < pos) {
      at = input.indexOf(units[i]!, pos);
      next[i] = at = at < 0 ? input.length : at;
    }
    if (at < end) end = at;
  }
  stops.credit = Math.min(Math.max(stops.credit + end - pos - 8, 0), 64);
  stops.from = stops.credit > 0 ? pos : pos + 1024;
  return end;
}

export function nextCharacter(input: AnyInput, pos: number): number {
  return pos + (input.codePointAt(pos)! > 0xffff ? 2 : 1);
}

export function previousCharacter(input: AnyInput, pos: number): number {
  return pos - (pos > 1 && input.codePointAt(pos - 2)! > 0xffff ? 2 : 1);
}

/** Passes on the answer of a predicate or a count. */
export function refusePromise<Answer>(answer: Answer, rule: string): Answer {
  if (typeof answer === "object" && typeof (answer as { then?: unknown } | null)?.then === "function")
    throw new TypeError(`A predicate or count of the rule "${rule}" returned a promise, but a parser cannot wait.`);
  return answer;
}

export function countFrom(value: unknown): number {
  return Math.trunc(Number(value)) || 0;
}

/** The text that a value stands for: an absent option holds no text, and a list that of its items. */
export function labelText(value: unknown): string {
  return typeof value === "string" ? value : (Array.isArray(value) ? value.map(labelText) : [value]).join("");
}

export function appendItems(list: unknown[] = [], ...items: unknown[]): unknown[] {
  list.push(...items);
  return list;
}

class Joinable {
  declare text: unknown;

  constructor(text: unknown) {
    this.text = text;
  }

  join(): unknown {
    return this.text;
  }
}

/** Stands in for an array of which code only asks `join("")`. */
export function joinable(text: unknown): unknown {
  return new Joinable(text);
}

export interface WordTrie {
  ends: boolean;
  next: Map<number, WordTrie>;
}

export function wordTrie(texts: string[]): WordTrie {
  const root: WordTrie = { ends: false, next: new Map() };
  for (const text of texts) {
    let node = root;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (!node.next.has(code)) node.next.set(code, { ends: false, next: new Map() });
      node = node.next.get(code)!;
    }
    node.ends = true;
  }
  return root;
}

export function matchLongestWord(run: Run, root: WordTrie, start: number): number {
  let end = FAILED;
  for (let node: WordTrie | undefined = root, pos = start; node; pos++) {
    if (node.ends) end = pos;
    if (node.next.size === 0) break;
    node = node.next.get(streamUnitAt(run, pos));
  }
  return end;
}

/** Notes that the token which was tried at `from` starts at `to`, for a span that starts before it. */
export function recordSkip(skips: Map<number, number>, from: number, to: number): void {
  if (to > from) skips.set(from, to);
  else skips.delete(from);
}

export function firstTokenAt(skips: Map<number, number>, start: number, end: number): number {
  return Math.min(skips.get(start) ?? start, end);
}
