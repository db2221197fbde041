/** `%expect`, on the fast path and in the explainer. */
import { FAILED, FAILED_HARD, type Run } from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import { walkChild, walkFrom } from "../explainer/descend.js";
import { afterChild, keepFailure, noteFailure, readLog, type Child, type Step } from "../explainer/walk.js";
import { closeAttempt, firstTokenFrom, recordError, walkOfAttempt, type RecoveryPlan } from "./recovery.js";

/** Stays at `start`, with the error node in `run.value`; or fails if the attempt got past its first token. */
export function supplyMissing(run: Run, plan: RecoveryPlan, start: number, logStart: number, isHard = false): number {
  const probe = walkOfAttempt(run, plan, logStart);
  probe.wantsOffset = true;
  const failure = walkFrom(probe, plan.step, start);
  const first = firstTokenFrom(plan, start);
  const outcome = closeAttempt(run, plan, start, logStart);
  if (failure.offset > first) {
    outcome.stood = { offset: failure.offset, message: failure.message, isHard, isFatal: failure === probe.fatal };
    return FAILED;
  }
  outcome.missingAt = first;
  const describe = (): LocatedError =>
    run.engine.describe(run, walkFrom(walkOfAttempt(run, plan, logStart), plan.step, start), first);
  return recordError(run, plan, outcome, describe, start, start);
}

/** What the body expected stays noted, since the error is dropped if nothing can follow the gap. */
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
        if (walk.fatal) keepFailure(walk, walk.fatal);
        walk.fatal = undefined;
        walk.findings = { previous: findings, error, missingAt };
        return start;
      });
    });
}
