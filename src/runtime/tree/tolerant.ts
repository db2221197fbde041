/** Parses any text to its end, with a repair for each error. */
import { noteDeadEnd } from "./dead-ends.js";
import { NOWHERE, runMachine, stateOfMachine, type Machine, type MachineState, type TreeStart } from "./machine.js";
import { forceEnding, repairError, statesNeeded, type ErrorSite } from "./repair.js";
import { NO_ENTRIES, packEntries, type Subtree } from "./subtree.js";

/** How far before an error the first search for its last tokens starts. */
const FIRST_LOOK_BACK = 64;
/** With effects, no run is made again, and so the last states are kept throughout. */
const STATES_KEPT = 200;

export function firstState(m: Machine, start: TreeStart): MachineState {
  const linked = (start.linked ??= []);
  return stateOfMachine(m, (linked[Number(m.explains)] ??= start.whole.link(() => undefined, m.explains)));
}

/** Runs, and returns the state after each token that ends beyond `from`. Reuse does not hide any of those. */
export function runRecording(
  m: Machine,
  checkpoint: MachineState,
  from: number,
  most: number = NOWHERE,
): MachineState[] {
  const states = checkpoint.pos > from && checkpoint.progress.taken === m.changes.length ? [checkpoint] : [];
  m.watch = (_m, next) => {
    if (m.progress.taken === m.changes.length && states.push(stateOfMachine(m, next)) > 2 * most)
      states.splice(0, most);
    return next;
  };
  m.watchFrom = m.reuseLimit = from;
  if (!runMachine(m, checkpoint)) noteDeadEnd(m);
  m.watchFrom = m.reuseLimit = NOWHERE;
  return states;
}

/**
 * Runs to the next error, if there is one. Keeping states costs time, so a run that fails is made again to get the last.
 * That may meet an earlier error, which was in a reused subtree.
 */
function findError(m: Machine, checkpoint: MachineState): ErrorSite | undefined {
  const siteOf = (states: MachineState[], from: number): ErrorSite | undefined =>
    m.accepted ? undefined : { states, from, tokenAt: m.skippedTo, failedTo: m.failedTo };
  if (m.grammar.hasEffects) return siteOf(runRecording(m, checkpoint, -1, STATES_KEPT), -1);
  if (runMachine(m, checkpoint)) return undefined;
  for (let back = FIRST_LOOK_BACK; ;) {
    const { frontier } = m;
    const from = frontier - back;
    const states = runRecording(m, checkpoint, from);
    if (m.frontier < frontier) back = FIRST_LOOK_BACK;
    else if (statesNeeded(m, states) > 0 || from < checkpoint.pos) return siteOf(states, from);
    else back *= 4;
  }
}

export function parseTolerantly(m: Machine, start: TreeStart): Subtree {
  let checkpoint = firstState(m, start);
  for (let site; !m.isEnding && (site = findError(m, checkpoint));) {
    if (site.states.length > 0) {
      checkpoint = repairError(m, site);
      continue;
    }
    // Code with effects has not let the last repair go as it did in its trial.
    m.changes.length = checkpoint.progress.taken;
    checkpoint = forceEnding(m, checkpoint);
  }
  if (m.isEnding) runMachine(m, checkpoint);
  return packEntries(m.out, NO_ENTRIES, 0, m.input.length);
}
