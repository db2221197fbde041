import type { Seed } from "../core/growth.js";
import type { LoggedRecovery } from "../core/log.js";
import { nextCharacter } from "../core/matching.js";
import { raiseTooDeep } from "../core/raise.js";
import { FAILED, indexOfRun, type Matcher, type Run } from "../core/run.js";
import type { Recovered } from "../errors/failure.js";
import type { LocatedError } from "../errors/located-error.js";
import { walkFrom } from "../explainer/descend.js";
import { newWalk } from "../explainer/walk.js";
import { forgetLastMatch, isStackOverflow } from "../parsing.js";

/** Less text than this cannot nest deeply enough to overflow the stack. */
const SHALLOW_TEXT = 200;

/** The value of a `%recover` that had to recover. */
export interface ErrorNode {
  type: "Error";
  message: string;
  start: number;
  end: number;
}

export interface RecoveryPlan {
  /** The body's place in the explainer's table. */
  step: number;
  sync: Matcher;
  skip?: Matcher;
  /** Whether the search for `sync` may step over skipped text whole. */
  passesTrivia?: boolean;
  /** Within left recursion: what a rule that is growing gives where it calls itself. */
  seeds?: Seed<unknown> | undefined;
}

/** Returns where the attempt's part of the log starts. */
export function openRecovery(run: Run): number {
  return run.log.push({ kind: "recovery", end: -1, logEnd: -1, error: undefined, raised: false });
}

/** The error, if `error()` or `expected()` of this parse threw it. Any other exception goes on. */
export function claimRaised(run: Run, thrown: unknown): LocatedError {
  if (!run.raised || thrown !== run.raised || run.raisedAt < 0) throw thrown;
  return run.raised;
}

/** Returns the position after `sync`, with the error node in `run.value`; or fails if that would pass no token. */
export function recoverFrom(
  run: Run,
  plan: RecoveryPlan,
  start: number,
  logStart: number,
  raised?: LocatedError,
): number {
  const base = indexOfRun(run).origin.offset;
  const failure = raised
    ? undefined
    : walkFrom(Object.assign(newWalk(run), { cursor: logStart, seeds: plan.seeds }), plan.step, start);
  const reported = failure ? failure.offset : (raised?.location?.start?.offset ?? 0) - base;
  const offset = Math.min(Math.max(start, reported), run.input.length);
  const first = Math.max(start, plan.skip?.(start) ?? start);
  const synced = seekSync(run, plan, offset);
  const end = synced < 0 ? run.input.length : synced;

  const outcome: LoggedRecovery = {
    kind: "recovery",
    end: -1,
    logEnd: run.log.length,
    error: undefined,
    raised: raised !== undefined,
  };
  for (let seed = plan.seeds; seed?.start === start; seed = seed.previous)
    if (seed.consulted) (outcome.seeds ??= []).push(seed.id);
  run.log[logStart - 1] = outcome;
  const error = end <= first ? undefined : failure ? run.engine.describe(run, failure, offset) : raised;
  forgetLastMatch();
  if (!error) {
    if (raised) throw (run.raised = raised);
    return FAILED;
  }
  Object.assign(outcome, { end, error, ranOut: synced < 0 });
  run.recovered = { error, end, previous: run.recovered };
  run.value = { type: "Error", message: error.message, start: base + first, end: base + end } satisfies ErrorNode;
  return end;
}

/** All errors in order: those that were recovered from, then the one that ended the parse, if any did. */
export function addRecoveredErrors(errors: LocatedError[], newest: Recovered | undefined): LocatedError[] {
  for (let recovered = newest; recovered; recovered = recovered.previous) errors.push(recovered.error);
  const distinct = new Map<unknown, LocatedError>();
  for (const error of errors.reverse()) {
    // Each construct that is open at a fault may run into it.
    const key = error.expected ? `${error.location?.start?.offset} ${error.message}` : error;
    if (!distinct.has(key)) distinct.set(key, error);
  }
  const all = [...distinct.values()];
  for (const error of all) error.errors = all;
  return all;
}

function seekSync(run: Run, { sync, skip, passesTrivia }: RecoveryPlan, from: number): number {
  const { input } = run;
  let at = from;
  try {
    for (;;) {
      const end = sync(at);
      if (end >= 0) return end;
      if (at >= input.length) return FAILED;
      at = Math.max(nextCharacter(input, at), passesTrivia && skip ? skip(at) : 0);
    }
  } catch (thrown) {
    // The explainer never walks `sync`, so it could not tell that the input is to blame.
    throw isStackOverflow(thrown) && input.length - at > SHALLOW_TEXT ? raiseTooDeep(run, at) : thrown;
  }
}
