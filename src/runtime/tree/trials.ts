/** Tries repairs, each from a state of the machine before it, and sees how far they get. */
import { symbolAt, UNKNOWN_SYMBOL } from "./changes.js";
import {
  lookTo,
  MOST_LOST,
  NOWHERE,
  runMachine,
  stateOfMachine,
  type Machine,
  type MachineState,
  type RepairChange,
} from "./machine.js";
import { describeStack, isSameData } from "./stacks.js";
import { ERROR_SYMBOL } from "./subtree.js";
import { endsToken } from "./words.js";

/** A repair must get this many tokens past the error. */
const FEWEST_TOKENS = 3;
/** Repairs that get this far past the error are equally good. */
export const TRIAL_LENGTH = 4000;

/** How many symbols are tried at one place. */
const MOST_EXPECTED = 200;

export interface Repair {
  from: MachineState;
  changes: RepairChange[];
}

export function dropping(start: number, end: number): RepairChange {
  return { start, end, symbol: ERROR_SYMBOL, read: undefined };
}

export function supplying(symbol: number, at: number): RepairChange {
  return { start: at, end: at, symbol, read: undefined };
}

export class Trials {
  /** How far any of them has looked. */
  reach = 0;
  readonly #m: Machine;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** Asks `stops` after each token beyond the state. Returns the state at which that stopped it, if it did. */
  run(from: MachineState, changes: RepairChange[], stops: () => boolean, reuseLimit = 0): MachineState | undefined {
    const m = this.#m;
    const settled = m.changes.length;
    let paused: MachineState | undefined;
    for (const change of changes) m.changes.push(change);
    m.watch = (_m, next) => (stops() ? void (paused = stateOfMachine(m, next)) : next);
    m.watchFrom = -1;
    m.reuseLimit = Math.max(reuseLimit, from.pos);
    m.isTrial = true;
    runMachine(m, from);
    m.watchFrom = m.reuseLimit = NOWHERE;
    m.isTrial = false;
    m.changes.length = settled;
    for (let { frame } = m; frame?.epoch === m.epoch; frame = frame.outer) lookTo(m, frame.reach);
    this.reach = Math.max(this.reach, m.reach);
    return paused;
  }

  /** The symbols that could come after those supplied, in the order in which the grammar tries them. */
  expectedAfter(from: MachineState, supplied: RepairChange[] = []): number[] {
    const wanted = (this.#m.wanted = []);
    this.run(from, [...supplied, supplying(UNKNOWN_SYMBOL, from.pos)], () => true);
    this.#m.wanted = undefined;
    // The first are the outermost rules, and the last are what closes or separates.
    const all = [...new Set(wanted)];
    return all.filter((_, i) => i < MOST_EXPECTED / 2 || i >= all.length - MOST_EXPECTED / 2);
  }

  /** The symbols that would end the parse, or the first of them. */
  closingAfter(from: MachineState): number[] {
    const m = this.#m;
    const wanted = (m.wanted = []);
    m.isEnding = true;
    this.run(from, [], () => true);
    m.isEnding = false;
    m.wanted = undefined;
    return wanted;
  }

  /** The first of the repairs that get farthest; nothing if none gets a few tokens past the error. */
  best(repairs: Iterable<Repair>, errorAt: number): Repair | undefined {
    const m = this.#m;
    const tried: MachineState[] = [];
    let [best, farthest]: [Repair | undefined, number] = [undefined, -1];
    for (const repair of repairs) {
      const past = Math.max(errorAt, repair.changes.at(-1)!.end);
      let tokens = 0;
      const paused = this.run(
        repair.from,
        repair.changes,
        () => m.pos > past && endsToken(m, m.out) && ++tokens >= FEWEST_TOKENS,
      );
      if (m.accepted) return repair;
      // The text may also be unfinished.
      if (!paused && tokens > 0 && m.skippedTo >= m.input.length && m.frontier > farthest)
        [best, farthest] = [repair, m.frontier];
      if (!paused || tried.some((other) => goesOnAlike(other, paused))) continue;
      tried.push(paused);
      const reached = this.#goOn(repair, paused, errorAt + TRIAL_LENGTH);
      if (reached === NOWHERE) return repair;
      if (reached > farthest) [best, farthest] = [repair, reached];
    }
    return best;
  }

  /** A supplied quote that opens a string gets far by taking anything. That counts only once the string is closed. */
  #goOn({ changes }: Repair, paused: MachineState, horizon: number): number {
    const m = this.#m;
    const { symbol, end } = changes.at(-1)!;
    const isQuote = /["'`]/.test(symbolAt(m, symbol)?.text ?? "");
    let { frame } = paused;
    const isFar = this.run(paused, changes, () => (({ frame } = m), m.pos >= horizon), isQuote ? 0 : horizon);
    if (m.accepted) return NOWHERE;
    for (; isQuote && frame && frame.pos >= end; frame = frame.outer)
      if (frame.site.role === "call" && frame.pos === end && frame.progress.taken < paused.progress.taken) return -1;
    return isFar ? NOWHERE : m.frontier;
  }
}

function goesOnAlike(a: MachineState, b: MachineState): boolean {
  if (a.pos !== b.pos || a.next !== b.next) return false;
  let [first, second] = [a.frame, b.frame];
  for (let depth = 0; first !== second; [first, second] = [first.outer, second.outer])
    if (!first || !second || first.site !== second.site || ++depth > MOST_LOST) return false;
  const described = describeStack(a, first);
  return described !== undefined && isSameData(described, describeStack(b, second));
}
