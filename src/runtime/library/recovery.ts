import { listFindings, type Finding } from "../core/findings.js";
import type { Seed } from "../core/growth.js";
import type { LoggedRecovery } from "../core/log.js";
import { nextCharacter } from "../core/matching.js";
import { raiseTooDeep } from "../core/raise.js";
import { FAILED, indexOfRun, type Matcher, type Run } from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import { walkFrom } from "../explainer/descend.js";
import { newWalk, type Walk } from "../explainer/walk.js";
import { forgetLastMatch, isStackOverflow } from "../parsing.js";

/** Less text than this cannot nest deeply enough to overflow the stack. */
const SHALLOW_TEXT = 200;

/** The value of a `%recover` or an `%expect` that had to recover. */
export interface ErrorNode {
  type: "Error";
  message: string;
  start: number;
  end: number;
}

export interface RecoveryPlan {
  /** The body's place in the explainer's table. */
  step: number;
  sync?: Matcher;
  skip?: Matcher;
  /** Whether the search for `sync` may step over skipped text whole. */
  passesTrivia?: boolean;
  /** Within left recursion: what a rule that is growing gives where it calls itself. */
  seeds?: Seed<unknown> | undefined;
  /** Makes the value, if anything reads it. */
  node?: (message: string, start: number, end: number) => unknown;
  /** For an item of a block: where to go on in place of the next `sync`, given the error's offset and the first token's. */
  resume?: (offset: number, first: number) => number;
}

const NO_RECOVERY: LoggedRecovery = { kind: "recovery", end: -1, logEnd: -1, error: undefined };

/** Returns where the attempt's part of the log starts. */
export function openRecovery(run: Run): number {
  return run.log.push(NO_RECOVERY);
}

/** The error, if `error()` or `expected()` of this parse threw it. Any other exception goes on. */
export function claimRaised(run: Run, thrown: unknown): LocatedError {
  if (!run.raised || thrown !== run.raised || run.raisedAt < 0) throw thrown;
  return run.raised;
}

export function walkOfAttempt(run: Run, { seeds }: RecoveryPlan, logStart: number): Walk {
  const walk = newWalk(run);
  walk.cursor = logStart;
  walk.seeds = seeds;
  return walk;
}

export function firstTokenFrom({ skip }: RecoveryPlan, start: number): number {
  return Math.max(start, skip?.(start) ?? start);
}

/** Returns the position after `sync`, with the error node in `run.value`; or fails if that would pass no token. */
export function recoverFrom(
  run: Run,
  plan: RecoveryPlan,
  start: number,
  logStart: number,
  raised?: LocatedError,
): number {
  const failure = raised ? undefined : walkFrom(walkOfAttempt(run, plan, logStart), plan.step, start);
  const reported = failure ? failure.offset : (raised?.location?.start?.offset ?? 0) - indexOfRun(run).origin.offset;
  const offset = Math.min(Math.max(start, reported), run.input.length);
  const first = firstTokenFrom(plan, start);
  const synced = plan.resume ? plan.resume(offset, first) : seekSync(run, plan, offset);
  const end = synced < 0 ? run.input.length : synced;

  const outcome = closeAttempt(run, plan, start, logStart);
  outcome.raised = raised !== undefined;
  if (end > first) {
    recordError(run, plan, () => raised ?? run.engine.describe(run, failure!, offset), first, end);
    Object.assign(outcome, { end, error: run.findings!.error, ranOut: synced < 0 });
    return end;
  }
  if (raised) throw (run.raised = raised);
  return FAILED;
}

/** Notes in the log that the attempt has failed, and where the log goes on. */
export function closeAttempt(run: Run, plan: RecoveryPlan, start: number, logStart: number): LoggedRecovery {
  const outcome: LoggedRecovery = { kind: "recovery", end: -1, logEnd: run.log.length, error: undefined };
  run.log.fill(outcome, logStart - 1, logStart);
  for (let seed = plan.seeds; seed?.start === start; seed = seed.previous)
    if (seed.consulted) (outcome.seeds ??= []).push(seed.id);
  return outcome;
}

/** Returns `end`, with the error node in `run.value`. Only an error that is read is made. */
export function recordError(
  run: Run,
  { node }: RecoveryPlan,
  describe: () => LocatedError,
  start: number,
  end: number,
): number {
  const described = node && describe();
  const error = described ? (): LocatedError => described : describe;
  run.findings = { previous: run.findings, error };
  if (node) {
    const base = indexOfRun(run).origin.offset;
    run.value = node(error().message, base + start, base + end);
    forgetLastMatch();
  }
  return end;
}

/** All errors in order: those that were recovered from, then the one that ended the parse, if any did. */
export function addRecoveredErrors(errors: LocatedError[], newest: Finding | undefined): LocatedError[] {
  for (const { error } of listFindings(newest)) if (error) errors.push(error());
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

/** The end of the first match of `sync`. */
export function seekSync(run: Run, { sync, skip, passesTrivia }: RecoveryPlan, from: number): number {
  const { input } = run;
  let at = from;
  try {
    for (;;) {
      const end = sync!(at);
      if (end >= 0) return end;
      if (at >= input.length) return FAILED;
      at = Math.max(nextCharacter(input, at), passesTrivia && skip ? skip(at) : 0);
    }
  } catch (thrown) {
    // The explainer never walks `sync`, so it could not tell that the input is to blame.
    throw isStackOverflow(thrown) && input.length - at > SHALLOW_TEXT ? raiseTooDeep(run, at) : thrown;
  }
}
