/** The explainer's steps that follow the compiled parser's run. */
import { findSeed } from "../core/growth.js";
import { walkChild } from "./descend.js";
import { repeatStep } from "./steps-base.js";
import { literalStep } from "./steps-terminals.js";
import { afterChild, haltWalk, noteFailure, readLog, type Child, type Step, type WalkSubject } from "./walk.js";

export function predicateStep(counted?: boolean): Step {
  return (walk, pos, anchor) =>
    readLog(walk, "test", ({ passed, complaint }) => {
      if (complaint) walk.complaint = complaint;
      return passed ? pos : noteFailure(walk, counted ? anchor : -1);
    });
}

export function countedStep(body: Child, delimiter?: Child): Step {
  return (walk, pos) => readLog(walk, "count", ({ min, max }) => repeatStep(body, min, max, delimiter)(walk, pos, pos));
}

export const sameTextStep: Step = (walk, pos, anchor) =>
  readLog(walk, "text", ({ text }) => literalStep(text)(walk, pos, anchor));

export const jumpStep: Step = (walk) => readLog(walk, "jump", ({ to }) => to);

/** Where a trace must end if this is the action that called `error()`. */
export const raisingStep: Step = (walk, pos) => {
  const { raised, raisedAt, log } = walk.run;
  return walk.isFull && raised && pos === raisedAt && walk.cursor === log.length ? haltWalk(walk) : pos;
};

export function recoverStep(body: Child): Step {
  return (walk, start) =>
    readLog(walk, "recovery", ({ end, logEnd, error, raised, seeds = [] }) => {
      const { failure, findings } = walk;
      for (const id of seeds) findSeed(walk.seeds, id, start);
      const close = (attemptEnd: number): number => {
        if (logEnd >= 0) walk.cursor = logEnd;
        if (!error) return attemptEnd;
        Object.assign(walk, { failure, fatal: undefined, findings: { previous: findings, error } });
        return end;
      };
      // An attempt that was recovered from is of interest only to a listener.
      return error && (raised || !walk.listener) ? close(end) : afterChild(walk, walkChild(walk, body, start), close);
    });
}

/** Tells a listener when the body starts and ends. */
export function announceStep(body: Child, subject: WalkSubject): Step {
  return (walk, start, anchor) => {
    walk.listener?.enter?.(subject, anchor);
    return afterChild(walk, walkChild(walk, body, start), (end) => {
      walk.listener?.leave?.(subject, anchor, end);
      return end;
    });
  };
}
