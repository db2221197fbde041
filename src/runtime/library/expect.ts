/** `%expect`, on the fast path and in the explainer. */
import { FAILED, FAILED_HARD, type Run } from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import { scopedStep, walkChild, walkFrom } from "../explainer/descend.js";
import {
  afterChild,
  keepFailure,
  noteFailure,
  readLog,
  softenFatal,
  type Child,
  type Step,
} from "../explainer/walk.js";
import { closeAttempt, recordError, walkOfAttempt, type RecoveryPlan } from "./recovery.js";

/**
 * For a body that is one plain token, and so can fail nowhere else. It needs no walk and no log, which keeps a list
 * with `%expect<",">` quick on good input.
 */
export function supplyToken(
  run: Run,
  plan: RecoveryPlan,
  start: number,
  logStart: number,
  first: number = start,
): number {
  const describe = (): LocatedError => {
    const failure = walkFrom(walkOfAttempt(run, plan, logStart), plan.step, start);
    return run.engine.describe(run, failure, Math.max(first, failure.offset));
  };
  return recordError(run, plan, describe, start, start);
}

/** Stays at `start`, with the error node in `run.value`; or fails if the attempt got past its first token. */
export function supplyMissing(run: Run, plan: RecoveryPlan, start: number, logStart: number, isHard = false): number {
  const probe = walkOfAttempt(run, plan, logStart);
  probe.wantsOffset = true;
  const failure = walkFrom(probe, plan.step, start);
  const first = plan.skip?.(start) ?? start;
  const outcome = closeAttempt(run, plan, start, logStart);
  if (first < 0 || failure.offset > first) {
    outcome.stood = { offset: failure.offset, message: failure.message, isHard, isFatal: failure === probe.fatal };
    return FAILED;
  }
  supplyToken(run, plan, start, logStart, first);
  Object.assign(outcome, { missingAt: first, error: run.findings!.error });
  return start;
}

/** What the body expected stays noted, since the error is dropped if nothing can follow the gap. */
export function expectTokenStep(body: Child): Step {
  return scopedStep(body, (walk, end, inner, _anchor, start, previous) => {
    keepFailure(walk, inner);
    if (end !== FAILED) return end;
    const { run } = walk;
    const missingAt = Math.max(start, inner.offset);
    walk.reads++;
    walk.findings = { previous, missingAt, error: () => run.engine.describe(run, inner, missingAt) };
    return start;
  });
}

export function expectStep(body: Child): Step {
  return (walk, start) =>
    readLog(walk, "recovery", ({ logEnd, error, missingAt, stood }) => {
      const { findings } = walk;
      // Else each of many nested attempts would walk all those inside it.
      if (stood && walk.wantsOffset) {
        walk.cursor = logEnd;
        if (stood.isFatal) walk.fatal = { offset: stood.offset, message: stood.message };
        noteFailure(walk, stood.offset, undefined, undefined, stood.message);
        return stood.isHard ? FAILED_HARD : FAILED;
      }
      return afterChild(walk, walkChild(walk, body, start), (end) => {
        if (logEnd >= 0) walk.cursor = logEnd;
        if (!error) return end;
        softenFatal(walk);
        walk.findings = { previous: findings, error, missingAt };
        return start;
      });
    });
}
