/** A tree's errors. They are worded by one more parse, which notes what fails, and takes its repairs from the tree. */
import { faultIn, locateIn, newRun, startPointOf, type Run } from "../core/run.js";
import { NO_FAILURE } from "../errors/failure.js";
import type { LocatedError } from "../errors/located-error.js";
import { errorsOfRun, runRoute } from "../parsing.js";
import { type Machine, type MachineState, type RepairChange, type TreeStart } from "./machine.js";
import type { ReuseStore } from "./store.js";
import { COMMENT_SYMBOL, ENTRY_SIZE, ERROR_SYMBOL, REPAIR_SYMBOL, SUBTREE_SYMBOL, type Subtree } from "./subtree.js";
import { firstState, runRecording } from "./tolerant.js";

/** The changes of each repair, in order. */
function repairsIn(root: Subtree): RepairChange[][] {
  const repairs: RepairChange[][] = [];
  for (const pending = [{ subtree: root, base: 0, at: 0 }]; pending.length > 0;) {
    const top = pending.at(-1)!;
    const { subtree, base, at } = top;
    if (at >= subtree.entries.length || subtree.repairs === 0) {
      pending.pop();
      continue;
    }
    top.at += ENTRY_SIZE;
    const [symbol = 0, start = 0, end = 0, place = 0] = subtree.entries.subarray(at, top.at);
    if (symbol === SUBTREE_SYMBOL) pending.push({ subtree: subtree.inner[place]!, base: base + start, at: 0 });
    else if (symbol === REPAIR_SYMBOL) repairs.push([]);
    else if (symbol === ERROR_SYMBOL || (start === end && symbol !== COMMENT_SYMBOL))
      repairs.at(-1)?.push({ start: base + start, end: base + end, symbol, read: undefined });
  }
  return repairs;
}

function describeFailure({ run, walk, thrown }: Machine, floor: number): LocatedError {
  if (thrown && run.raised && thrown.error === run.raised) return run.raised;
  if (thrown) {
    const message = thrown.error instanceof Error ? thrown.error.message : "The grammar's code failed here.";
    return faultIn(run, message, null, null, locateIn(run, thrown.at, thrown.at));
  }
  const failure = walk.fatal ?? walk.failure;
  return run.engine.describe(run, failure, Math.max(failure.offset, floor));
}

/** `m` explains, and reuses the subtrees of `root`. */
export function errorsOfTree(m: Machine, store: ReuseStore, start: TreeStart, root: Subtree): LocatedError[] {
  const errors: LocatedError[] = [];
  m.walk.failure = NO_FAILURE;
  let checkpoint = firstState(m, start);
  for (const changes of repairsIn(root)) {
    const at = changes[0]?.start ?? m.input.length;
    const floor = errors.at(-1)?.location?.start?.offset ?? 0;
    let from: MachineState | undefined;
    for (let back = 32; !from; back *= 8) {
      const before = at - back;
      store.hiddenReach = 0;
      from = runRecording(m, checkpoint, before)
        .filter(({ pos }) => pos <= at)
        .pop();
      if (before < checkpoint.pos || m.grammar.hasEffects) from ??= checkpoint;
    }
    // A name or a message may move the error back to where reuse has hidden what else failed.
    const { offset } = m.walk.fatal ?? m.walk.failure;
    if (offset < store.hiddenReach) runRecording(m, checkpoint, offset, 1);
    errors.push(describeFailure(m, floor));
    m.changes.push(...changes);
    checkpoint = { ...from, failure: NO_FAILURE };
  }
  return errors;
}

/** The errors of `parse`, from a copy of the fast path that has only the code that steers. Nothing if it cannot tell. */
export function errorsOfCheck({ engine, input, options }: Run, limitsDepth = false): LocatedError[] | undefined {
  const run = newRun(engine, input, options);
  const { whole, check } = startPointOf(run);
  try {
    const end = runRoute(run, { ...whole, matcher: check! }, 0);
    if (run.raised?.tooDeep && !limitsDepth) return undefined;
    return end >= 0 && !run.findings ? [] : errorsOfRun(run, whole.step, 0, end);
  } catch {
    return undefined;
  }
}

/** The first error is that of `parse`, and the others follow it in order. Code may have placed one before it. */
export function mergeErrors(own: LocatedError[], checked: LocatedError[] | undefined): LocatedError[] {
  const offsetOf = (error: LocatedError): number => error.location?.start?.offset ?? 0;
  const [first] = checked ?? own;
  if (!first) return [];
  const floor = offsetOf(first) + (checked ? 1 : 0);
  const later = (own.length > 0 ? own : checked!)
    .slice(1)
    .filter((error) => own.length === 0 || offsetOf(error) >= floor);
  const errors = [first, ...later.sort((a, b) => offsetOf(a) - offsetOf(b))];
  for (const error of errors) error.errors = errors;
  return errors;
}
