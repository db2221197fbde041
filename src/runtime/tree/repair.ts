/** Chooses the repair for an error. Each choice reads a bounded stretch of the text, or passes over what it reads. */
import { NOWHERE, type Machine, type MachineState } from "./machine.js";
import { addEntry, REPAIR_SYMBOL } from "./subtree.js";
import { dropping, supplying, Trials, type Repair } from "./trials.js";
import { endOfWord, endsToken, LONGEST_DROPPED, splitsWord, tokenEndsAt } from "./words.js";

/** Small repairs are tried at the failing token, and at this many before it. */
const TOKENS_BACK = 2;
/** How many symbols one repair may supply to close what is open. */
const MOST_SUPPLIED = 6;
/** A token that fails after reading more than this, such as a comment that is never closed, is passed over whole. */
const LONGEST_RETRIED = 2000;

export interface ErrorSite {
  /** The states after the last tokens before the error, oldest first. */
  states: MachineState[];
  /** No state before this offset was considered. */
  from: number;
  /** Where the failing token starts, and how far the tokens that failed there looked. */
  tokenAt: number;
  failedTo: number;
}

/** How many of the last states are enough for small repairs; 0 if not even all. */
export function statesNeeded(m: Machine, states: MachineState[]): number {
  for (let count = 1, tokens = 0; count <= states.length; count++)
    if (endsToken(m, states.at(-count)!.out) && ++tokens > TOKENS_BACK) return count;
  return 0;
}

/** The latest first, and supplying before dropping before replacing. */
function* smallRepairs(m: Machine, trials: Trials, { states, tokenAt }: ErrorSite): Generator<Repair> {
  const near = states.slice(-statesNeeded(m, states));
  for (let i = near.length - 1; i >= 0; i--) {
    const [from, after] = [near[i]!, near[i + 1]];
    if (after && splitsWord(m, from.out)) continue;
    const start = after ? after.out.start : tokenAt;
    const ends = !after
      ? tokenEndsAt(m, start)
      : [splitsWord(m, after.out) ? Math.max(after.pos, endOfWord(m.input, start)) : after.pos];
    const expected = trials.expectedAfter(from);
    for (const symbol of expected) yield { from, changes: [supplying(symbol, from.pos)] };
    for (const end of ends) yield { from, changes: [dropping(start, end)] };
    for (const end of ends)
      for (const symbol of expected) yield { from, changes: [dropping(start, end), supplying(symbol, end)] };
  }
}

/** Closes ever more of what is open, after the last token or the one before. Then the same with one symbol more. */
function* closingRepairs(trials: Trials, states: MachineState[], isAtEnd: boolean): Generator<Repair> {
  const repairs = states
    .slice(isAtEnd ? -1 : -2)
    .reverse()
    .flatMap((from) => {
      const all = trials
        .closingAfter(from)
        .slice(0, MOST_SUPPLIED)
        .map((symbol) => supplying(symbol, from.pos));
      return all.map((_, i): Repair => ({ from, changes: all.slice(0, i + 1) }));
    });
  for (const repair of repairs) yield repair;
  for (const { from, changes } of isAtEnd ? [] : repairs.filter((each) => each.changes.length <= TOKENS_BACK))
    for (const symbol of trials.expectedAfter(from, changes))
      yield { from, changes: [...changes, supplying(symbol, from.pos)] };
}

/** Passes over ever more text, until an open repetition or sequence can go on. */
function passOver(
  m: Machine,
  trials: Trials,
  { states, tokenAt: start, failedTo: firstFailedTo }: ErrorSite,
): Repair | undefined {
  const { input } = m;
  const from = states.at(-1)!;
  const symbols = trials.closingAfter(from).slice(0, MOST_SUPPLIED);
  // The characters at which nothing can go on, whatever follows them.
  const hopeless = new Set<string>();
  for (let [tokenAt, failedTo] = [start, firstFailedTo]; tokenAt < input.length;) {
    const end = failedTo - tokenAt > LONGEST_RETRIED ? Math.min(failedTo, input.length) : endOfWord(input, tokenAt);
    const dropped = dropping(start, end);
    const hasMoved = trials.run(from, [dropped], () => true) !== undefined;
    [tokenAt, failedTo] = hasMoved ? [Math.max(end, m.out.start), 0] : [Math.max(end, m.skippedTo), m.failedTo];
    if (failedTo - tokenAt > LONGEST_RETRIED || hopeless.has(input[tokenAt]!)) continue;
    const supplied = symbols.map((symbol) => supplying(symbol, end));
    const here = new Trials(m);
    const repair = here.best(
      [dropped, ...supplied].map((_, i) => ({ from, changes: [dropped, ...supplied.slice(0, i)] })),
      tokenAt,
    );
    trials.reach = Math.max(trials.reach, here.reach);
    if (repair) return repair;
    if (here.reach <= tokenAt + 1) hopeless.add(input[tokenAt]!);
  }
  return undefined;
}

/** Returns the state from which to go on. The machine then has the repair, or has been told to end the parse. */
export function repairError(m: Machine, site: ErrorSite): MachineState {
  const { states, tokenAt, failedTo } = site;
  const trials = new Trials(m);
  const [isAtEnd, isOverlong] = [tokenAt >= m.input.length, failedTo - tokenAt > LONGEST_RETRIED];
  const repair =
    (isAtEnd || isOverlong ? undefined : trials.best(smallRepairs(m, trials, site), tokenAt)) ??
    (isOverlong ? undefined : trials.best(closingRepairs(trials, states, isAtEnd), tokenAt)) ??
    passOver(m, trials, site);
  m.store.settled.clear();
  if (!repair) return forceEnding(m, states.at(-1)!);
  const read: [number, number] = [site.from, Math.max(trials.reach, tokenAt + LONGEST_DROPPED)];
  // New objects, so that nothing made in a trial counts as made with this repair.
  m.changes.push(...repair.changes.map((change, i) => ({ ...change, read: i === 0 ? read : undefined })));
  return repair.from;
}

/** From here on, the machine supplies all that it needs. */
export function forceEnding(m: Machine, from: MachineState): MachineState {
  m.isEnding = true;
  return { ...from, out: addEntry(from.out, REPAIR_SYMBOL, -1, NOWHERE) };
}
