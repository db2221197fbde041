/** Packs long matches into subtrees, and notes on what terms a parse may take one in place of matching again. */
import type { Linked } from "./linked.js";
import { boundValue, NOWHERE, type Machine, type MachineScope, type Progress, type StackFrame } from "./machine.js";
import { settledStack } from "./stacks.js";
import { addSubtree, joinRuns, packEntries, type Subtree, type TreeEntry } from "./subtree.js";

/** Shorter matches are cheap to make again. */
const SHORTEST_SUBTREE = 256;

/** What a rule or a loop reads, besides the text. */
export interface ReuseInputs {
  level?: boolean;
  margin?: boolean;
  state?: boolean;
  variables?: number[];
}

export function givenTo(
  scope: MachineScope,
  progress: Progress,
  inputs: ReuseInputs | undefined,
): unknown[] | undefined {
  if (!inputs) return undefined;
  const { level, margin, state, variables } = inputs;
  const given: unknown[] = level ? [scope.level] : [];
  if (margin) given.push(scope.margin);
  if (state) given.push(...Object.values(progress.state as object));
  for (const variable of variables ?? []) given.push(boundValue({ scope }, variable));
  return given;
}

/** The plan of a rule or a loop. */
interface Reusable {
  inputs?: ReuseInputs;
}

type MatchStart = Pick<StackFrame, "pos" | "out" | "progress">;

/** A match that saw a repair without taking it cannot be reused. */
function packMatch(
  m: Machine,
  { pos, out }: MatchStart,
  frontierBefore: number,
  key: Reusable | undefined,
  given: unknown[] | undefined,
): Subtree {
  const subtree = packEntries(m.out, out, pos, m.pos);
  if (!key || !m.grammar.reuses || m.looking > 0 || m.reach > m.changeAt) return subtree;
  subtree.terms = {
    key,
    given,
    state: key.inputs?.state ? m.progress.state : undefined,
    reach: m.reach - pos,
    frontier: (m.frontier > frontierBefore ? m.frontier : Math.min(m.frontier, m.pos)) - pos,
    frontierBefore: frontierBefore - pos,
    hiddenTo: m.frontier > frontierBefore ? 0 : m.frontier - pos,
    isPinned: m.pinnedAt >= pos,
    mayRecover: m.mayRecoverAt >= pos,
    stack: undefined,
  };
  return subtree;
}

/** Whether the match so far is worth packing: it has many entries, or long ones. */
export function isLong(m: Machine, { pos, out }: MatchStart, scale = 1): boolean {
  const [length, shortest] = [m.pos - pos, scale * SHORTEST_SUBTREE];
  return length >= shortest && (m.out.index - out.index >= shortest / 8 || length >= shortest * 8);
}

/** A call's frame holds the frontier at its start in `count`. */
export function packCall(m: Machine, frame: StackFrame, key?: Reusable, given?: unknown[]): void {
  if (m.isTrial || (!key && m.out.previous === frame.out)) return;
  // A span outside the call may need to know what it skipped first.
  m.out = addSubtree(
    frame.out,
    packMatch(m, frame, frame.count, m.skips.has(frame.pos) ? undefined : key, given),
    frame.pos,
  );
  m.store.keep(m, frame.progress.taken);
}

/** The rounds of a loop that are not packed yet. The first round never is, since it has no delimiter. */
export interface OpenRounds {
  pos: number;
  out: TreeEntry;
  progress: Progress;
  given: unknown[] | undefined;
  frontier: number;
  /** The frontier when the loop's first round ended. A repair beyond that was chosen in this very loop. */
  firstFrontier: number;
  /** The entry before the loop's runs of rounds, and how many changes had been taken at the start of each. */
  base: TreeEntry;
  runs: Linked<number>;
  /** How far the machine had looked before them. */
  outerReach: number;
}

/**
 * Between two rounds: packs those before, and moves over those that can be reused. The runs get ever lower, like the
 * digits of a binary counter, so a loop of any length is a few balanced trees.
 */
export function packRounds(m: Machine, key: Reusable, last: OpenRounds | undefined): OpenRounds {
  const { inputs } = key;
  let open = last ?? openRounds(m, inputs, { base: m.out, firstFrontier: m.frontier, outerReach: 0 }, undefined);
  // After an edit, a run may grow, so that it ends where an old one starts.
  const scale = m.store.reachesTo === NOWHERE ? 2 : 1;
  const mayReuse = m.pos < m.store.reachesTo && m.store.offers(m, key);
  if (m.isTrial) {
    while (mayReuse && m.store.reuse(m, key, givenTo(m.scope, m.progress, inputs)));
    return open;
  }
  if (m.out !== open.out && (mayReuse || isLong(m, open, scale)) && m.reach <= m.changeAt && !m.isEnding) {
    const run = packMatch(m, open, open.frontier, key, open.given);
    if (run.repairs > 0 && run.terms && open.pos + run.repairsFrom >= open.firstFrontier)
      run.terms.stack = settledStack(m, open.pos);
    m.out = addSubtree(open.out, run, open.pos);
    open = addRun(m, inputs, open);
  }
  while (mayReuse && m.out === open.out && m.store.reuse(m, key, open.given)) open = addRun(m, inputs, open);
  return open;
}

type OpenLoop = Pick<OpenRounds, "base" | "firstFrontier" | "outerReach">;

function openRounds(m: Machine, inputs: ReuseInputs | undefined, loop: OpenLoop, runs: Linked<number>): OpenRounds {
  const { pos, out, progress, frontier } = m;
  const { base, firstFrontier } = loop;
  const outerReach = Math.max(m.reach, loop.outerReach);
  m.reach = pos + 1;
  return {
    pos,
    out,
    progress,
    given: givenTo(m.scope, progress, inputs),
    frontier,
    firstFrontier,
    base,
    runs,
    outerReach,
  };
}

/** The newest entry is a run. Joins it with those before it that are no higher. */
function addRun(m: Machine, inputs: ReuseInputs | undefined, open: OpenRounds): OpenRounds {
  let { runs } = open;
  let { taken } = open.progress;
  m.store.keep(m, taken);
  for (let left; (left = m.out.previous!) !== open.base && left.subtree!.height <= m.out.subtree!.height;) {
    m.out = addSubtree(left.previous!, joinRuns(left.subtree!, m.out.subtree!), left.start);
    [taken, runs] = runs!;
    m.store.keep(m, taken);
  }
  return openRounds(m, inputs, open, [taken, runs]);
}
