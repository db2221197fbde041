/** The explainer's steps that read the compiled parser's log. */
import { rebaseRecovered } from "../core/memo.js";
import { FAILED, type LoggedReuse } from "../core/run.js";
import { literalStep, repeatStep } from "./steps-base.js";
import {
  failWalk,
  nextLogEntry,
  NO_FAILURE,
  noteFailure,
  type Frame,
  type Child,
  type Step,
  type Walk,
} from "./walk.js";

/** The log has whether the predicate held; the library's may have a complaint instead. */
export function predicateStep(counted?: boolean): Step {
  return (walk, { anchor }) => {
    const verdict = nextLogEntry(walk);
    if (typeof verdict === "string") walk.complaint = verdict;
    if (verdict !== true) failWalk(walk, counted ? anchor : -1);
  };
}

export function countedStep(body: Child, delimiter?: Child): Step {
  return (walk, frame) => {
    frame.step = repeatStep(body, Number(nextLogEntry(walk)), Number(nextLogEntry(walk)), delimiter);
    return frame.step(walk, frame);
  };
}

export const sameTextStep: Step = (walk, frame) => literalStep(String(nextLogEntry(walk)))(walk, frame);

export const jumpStep: Step = (walk) => {
  walk.pos = Number(nextLogEntry(walk));
};

/** Where a trace must end if this is the action that called `error()`. */
export const raisingStep: Step = (walk) => {
  const { raised, raisedAt, log } = walk.run;
  walk.halted ||= raised !== undefined && walk.pos === raisedAt && walk.cursor === log.length;
};

export function recoverStep(body: Child): Step {
  return (walk, frame) => {
    if (frame.phase > 0) return frame.resume?.();
    frame.resume = undefined;
    const outcome = nextLogEntry(walk);
    if (typeof outcome !== "object" || !("logEnd" in outcome)) return body;
    const { failure, recovered } = walk;
    const { end, logEnd, error, raised } = outcome;
    frame.resume = () => {
      if (logEnd >= 0) walk.cursor = logEnd;
      if (error)
        Object.assign(walk, { pos: end, failure, fatal: undefined, recovered: { error, end, previous: recovered } });
    };
    // An attempt that was recovered from is of interest only to a listener.
    return error && (raised || !walk.listener) ? frame.resume() : body;
  };
}

function loggedReuse(walk: Walk, memo: number, { start, level }: Frame): LoggedReuse | undefined {
  const entry = walk.run.log[walk.cursor];
  const isReuse = typeof entry === "object" && "memo" in entry;
  return isReuse && entry.memo === memo && entry.start === start && entry.level === level ? entry : undefined;
}

/**
 * A walk that reads no log always goes the same way, and is reused freely. One that does is reused exactly where the
 * compiled parser reused it; if the explainer did not come by that time, it reads that part of the log now.
 */
export function memoStep(body: Child, memo: number, traceName?: string): Step {
  return (walk, frame) => {
    if (frame.phase > 0) return frame.resume?.();
    const reuse = loggedReuse(walk, memo, frame);
    const keyOf = (logStart: number): string => `${memo} ${frame.start} ${frame.level} ${frame.muted} ${logStart}`;
    const results = (walk.memo ??= new Map());
    const known = results.get(keyOf(reuse?.logStart ?? -1));
    if (reuse) walk.cursor++;
    if (known) {
      known(walk);
      return reportReuse(walk, frame, traceName);
    }
    const { failure: outer, recovered: before, cursor } = walk;
    const logStart = (walk.cursor = reuse?.logStart ?? cursor);
    walk.failure = NO_FAILURE;
    frame.resume = () => {
      const { pos, failure, fatal, recovered } = walk;
      const replay = (later: Walk): void => {
        noteFailure(later, failure.offset, undefined, failure);
        Object.assign(later, { pos, fatal });
        if (pos > FAILED) later.recovered = rebaseRecovered(recovered, before, later.recovered);
      };
      results.set(keyOf(walk.cursor === logStart ? -1 : logStart), replay);
      if (reuse) walk.cursor = cursor;
      walk.failure = outer;
      noteFailure(walk, failure.offset, undefined, failure);
    };
    return body;
  };
}

export function reportReuse({ listener, pos }: Walk, frame: Frame, traceName: string | undefined): void {
  listener?.enter?.(traceName, frame, true);
  listener?.leave?.(traceName, frame, pos, true);
}

/** Tells a listener of a rule, an alternative or a completion. */
export function announceStep(body: Child, subject: unknown): Step {
  return (walk, frame) => {
    if (frame.phase > 0) return walk.listener?.leave?.(subject, frame, walk.pos);
    walk.listener?.enter?.(subject, frame);
    return body;
  };
}
