/** The explainer's steps that read the compiled parser's log. */
import { findSeed } from "../core/growth.js";
import type { LoggedMemoHit } from "../core/log.js";
import { rebaseRecovered } from "../core/memo.js";
import { FAILED } from "../core/run.js";
import { NO_FAILURE } from "../errors/failure.js";
import { literalStep, repeatStep } from "./steps-base.js";
import {
  failWalk,
  noteFailure,
  readLog,
  type Child,
  type Frame,
  type Step,
  type Walk,
  type WalkSubject,
} from "./walk.js";

export function predicateStep(counted?: boolean): Step {
  return (walk, { anchor }) => {
    const test = readLog(walk, "test");
    if (test?.complaint) walk.complaint = test.complaint;
    if (!test?.passed) failWalk(walk, counted ? anchor : -1);
  };
}

export function countedStep(body: Child, delimiter?: Child): Step {
  return (walk, frame) => {
    const count = readLog(walk, "count");
    return count && (frame.step = repeatStep(body, count.min, count.max, delimiter))(walk, frame);
  };
}

export const sameTextStep: Step = (walk, frame) => {
  const entry = readLog(walk, "text");
  return entry && literalStep(entry.text)(walk, frame);
};

export const jumpStep: Step = (walk) => {
  walk.pos = readLog(walk, "jump")?.to ?? walk.pos;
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
    const outcome = readLog(walk, "recovery");
    if (!outcome) return body;
    const { failure, recovered } = walk;
    const { end, logEnd, error, raised, seeds = [] } = outcome;
    for (const id of seeds) findSeed(walk.seeds, id, frame.start);
    frame.resume = () => {
      if (logEnd >= 0) walk.cursor = logEnd;
      if (error)
        Object.assign(walk, { pos: end, failure, fatal: undefined, recovered: { error, end, previous: recovered } });
    };
    // An attempt that was recovered from is of interest only to a listener.
    return error && (raised || !walk.listener) ? frame.resume() : body;
  };
}

function memoHitAt(walk: Walk, memo: number, { start, level }: Frame): LoggedMemoHit | undefined {
  const entry = walk.run.log[walk.cursor];
  return entry?.kind === "memo" && entry.memo === memo && entry.start === start && entry.level === level
    ? entry
    : undefined;
}

/**
 * A body that reads no log always goes the same way, so its memo always applies. For any other, the memo applies just
 * where the compiled parser used its own. If the explainer has no such result yet, it replays that part of the log now.
 */
export function memoStep(body: Child, memo: number, traceName?: string): Step {
  return (walk, frame) => {
    if (frame.phase > 0) return frame.resume?.();
    const hit = memoHitAt(walk, memo, frame);
    const keyOf = (logStart: number): string => `${memo} ${frame.start} ${frame.level} ${frame.muted} ${logStart}`;
    const results = (walk.memo ??= new Map());
    const known = results.get(keyOf(hit?.logStart ?? -1));
    if (hit) walk.cursor++;
    if (known) {
      known(walk);
      return reportMemoHit(walk, frame, traceName);
    }
    const { failure: outer, recovered: before, cursor } = walk;
    const logStart = (walk.cursor = hit?.logStart ?? cursor);
    walk.failure = NO_FAILURE;
    frame.resume = () => {
      const { pos, failure, fatal, recovered } = walk;
      const replay = (later: Walk): void => {
        noteFailure(later, failure.offset, undefined, failure);
        Object.assign(later, { pos, fatal });
        if (pos > FAILED) later.recovered = rebaseRecovered(recovered, before, later.recovered);
      };
      results.set(keyOf(walk.cursor === logStart ? -1 : logStart), replay);
      if (hit) walk.cursor = cursor;
      walk.failure = outer;
      noteFailure(walk, failure.offset, undefined, failure);
    };
    return body;
  };
}

export function reportMemoHit({ listener, pos }: Walk, frame: Frame, rule: string | undefined): void {
  if (rule === undefined) return;
  listener?.enter?.({ kind: "rule", name: rule }, frame, true);
  listener?.leave?.({ kind: "rule", name: rule }, frame, pos, true);
}

/** Tells a listener when the body starts and ends. */
export function announceStep(body: Child, subject: WalkSubject): Step {
  return (walk, frame) => {
    if (frame.phase > 0) return walk.listener?.leave?.(subject, frame, walk.pos);
    walk.listener?.enter?.(subject, frame);
    return body;
  };
}
