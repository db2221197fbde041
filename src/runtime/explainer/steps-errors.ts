/** The explainer's steps for what a grammar says about its errors. */
import { FAILED, FAILED_HARD } from "../core/run.js";
import type { Failure, Remark } from "../errors/failure.js";
import {
  backtrackTo,
  NO_OFFERS,
  NO_TRACE,
  noteFailure,
  scopedStep,
  type Child,
  type Frame,
  type Step,
  type Walk,
} from "./walk.js";

function keepFailure(walk: Walk, inner: Failure, remark?: Remark): void {
  noteFailure(walk, inner.offset, remark, inner);
}

export const cannotMatchStep: Step = (walk) => {
  walk.pos = FAILED;
};

export function commitStep(body: Child, message?: string): Step {
  return scopedStep(body, (walk, inner, { anchor, start }) => {
    keepFailure(walk, inner);
    if (walk.pos !== FAILED) return;
    walk.pos = FAILED_HARD;
    if (message === undefined) return;
    backtrackTo(walk, start);
    noteFailure(walk, anchor);
    walk.fatal = {
      offset: anchor,
      message,
      inner: inner.offset === anchor ? inner : undefined,
      recovered: walk.recovered,
    };
    walk.pos = FAILED_HARD;
  });
}

export function tryStep(body: Child): Step {
  return (walk, { phase }) => {
    if (phase === 0) return body;
    walk.fatal = undefined;
    walk.pos = Math.max(walk.pos, FAILED);
    return;
  };
}

/** A lookahead that says what it expected. */
export function aheadStep(body: Child): Step {
  return scopedStep(tryStep(body), (walk, inner, { start }) => {
    if (walk.pos < 0) keepFailure(walk, inner);
    else backtrackTo(walk, start);
  });
}

export function keywordStep(body: Child, text: string, ignoreCase: boolean): Step {
  const remark: Remark = { type: "literal", text, ignoreCase, keyword: true };
  return scopedStep(body, (walk, _inner, { anchor }) => noteFailure(walk, walk.pos < 0 ? anchor : -1, remark));
}

export function labelStep(body: Child, description: string): Step {
  const remark: Remark = { type: "other", description };
  return scopedStep(body, (walk, inner, { anchor }) => {
    if (inner.offset === anchor) keepFailure(walk, inner, remark);
    else if (inner.offset < anchor && walk.pos < 0) noteFailure(walk, anchor, remark);
    else keepFailure(walk, inner);
  });
}

export function hideStep(body: Child): Step {
  return scopedStep(body, (walk, inner) => keepFailure(walk, inner, { type: "hidden" }), NO_OFFERS);
}

export function attemptStep(body: Child): Step {
  return scopedStep(body, (walk, inner) => void (walk.pos === FAILED_HARD && keepFailure(walk, inner)), NO_OFFERS);
}

/** Only a hard failure gets out of the skip rule. */
export function skippedStep(body: Child): Step {
  const close = (walk: Walk, inner: Failure, { start }: Frame): void => {
    if (walk.pos === FAILED_HARD) keepFailure(walk, inner);
    else walk.listener?.skipped?.(start, walk.pos);
  };
  return scopedStep(body, close, NO_OFFERS | NO_TRACE);
}

export function explainStep(body: Child, text: string): Step {
  const remark: Remark = { type: "reason", text };
  return scopedStep(body, (walk, inner, { anchor }) => {
    keepFailure(walk, inner, inner.offset === anchor ? remark : undefined);
    if (walk.fatal?.offset === anchor) walk.fatal = { ...walk.fatal, remark, inner: walk.fatal };
  });
}

export function contextStep(body: Child, name: string): Step {
  return scopedStep(body, (walk, inner, { anchor }) => {
    const remark: Remark = { type: "context", name, start: anchor };
    // What fails right at the end of a match is a failure of what follows it.
    keepFailure(walk, inner, inner.offset > walk.pos ? remark : undefined);
    if (walk.fatal) walk.fatal = { ...walk.fatal, remark, inner: walk.fatal };
  });
}

/** A predicate's complaint is about the whole match, and so takes the place of all that failed inside. */
export function judgeStep(body: Child): Step {
  return scopedStep(body, (walk, inner, { anchor }) => {
    if (walk.complaint === undefined) keepFailure(walk, inner);
    else noteFailure(walk, anchor, undefined, undefined, walk.complaint);
    walk.complaint = undefined;
  });
}

/** Anchors the body after skipped text, although it starts before that. */
export function afterSkipStep(skip: Child, body: Child): Step {
  const probe = scopedStep(tryStep(skip), () => {});
  return (walk, { phase, start, anchor }) => {
    if (phase !== 1) return phase === 0 ? probe : undefined;
    walk.anchor = anchor === start ? Math.max(walk.pos, start) : anchor;
    backtrackTo(walk, start);
    return body;
  };
}

export function skipThenStep(skip: Child, body: Child): Step {
  return (walk, frame) => {
    if (walk.pos < 0) return;
    if (frame.phase === 2) return walk.pos === frame.mark ? backtrackTo(walk, frame.start) : undefined;
    frame.mark = walk.pos;
    return frame.phase === 0 ? skip : body;
  };
}
