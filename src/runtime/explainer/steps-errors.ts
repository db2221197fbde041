/** The explainer's steps for what a grammar says about its errors. */
import { FAILED, FAILED_HARD } from "../core/run.js";
import { ALL_IGNORED, type Remark } from "../errors/failure.js";
import { scopedStep, walkChild, type ScopeCloser } from "./descend.js";
import {
  afterChild,
  keepFailure,
  NO_OFFERS,
  NO_TRACE,
  noteFailure,
  stepAt,
  type Child,
  type Step,
  type Walk,
} from "./walk.js";

function remarkOnFatal(walk: Walk, remark: Remark): void {
  if (walk.fatal) walk.fatal = { ...walk.fatal, remark, inner: walk.fatal };
}

export const cannotMatchStep: Step = () => FAILED;

export function commitStep(body: Child, message?: string): Step {
  return scopedStep(body, (walk, end, inner, anchor, _start, before) => {
    keepFailure(walk, inner);
    if (end !== FAILED) return end;
    if (message === undefined) return FAILED_HARD;
    walk.findings = before;
    noteFailure(walk, anchor);
    walk.fatal = {
      offset: anchor,
      message,
      inner: inner.offset === anchor ? inner : undefined,
      findings: walk.findings,
    };
    return FAILED_HARD;
  });
}

export function tryStep(body: Child): Step {
  return (walk, start) =>
    afterChild(walk, walkChild(walk, body, start), (end) => {
      walk.fatal = undefined;
      return Math.max(end, FAILED);
    });
}

/** A lookahead that says what it expected. */
export function aheadStep(body: Child): Step {
  return scopedStep(tryStep(body), (walk, end, inner, _anchor, start, before) => {
    walk.findings = before;
    if (end >= 0) return start;
    keepFailure(walk, inner);
    return end;
  });
}

export function keywordStep(body: Child, text: string, ignoreCase: boolean): Step {
  const remark: Remark = { type: "literal", text, ignoreCase, keyword: true };
  const close: ScopeCloser = (walk, end, _inner, anchor) => {
    if (end < 0) noteFailure(walk, anchor, remark);
    return end;
  };
  return scopedStep(body, close, 0, ALL_IGNORED);
}

export function labelStep(body: Child, description: string): Step {
  const remark: Remark = { type: "other", description };
  return scopedStep(body, (walk, end, inner, anchor) => {
    if (inner.offset < anchor && end < 0) noteFailure(walk, anchor, remark);
    else keepFailure(walk, inner, inner.offset === anchor ? remark : undefined);
    return end;
  });
}

export function hideStep(body: Child): Step {
  const remark: Remark = { type: "hidden" };
  const close: ScopeCloser = (walk, end, inner) => {
    keepFailure(walk, inner, remark);
    return end;
  };
  return scopedStep(body, close, NO_OFFERS);
}

export function attemptStep(body: Child): Step {
  const close: ScopeCloser = (walk, end, inner) => {
    if (end === FAILED_HARD) keepFailure(walk, inner);
    return end;
  };
  return scopedStep(body, close, NO_OFFERS);
}

/** Only a hard failure gets out of the skip rule. */
export function skippedStep(body: Child): Step {
  const close: ScopeCloser = (walk, end, inner, _anchor, start) => {
    if (end === FAILED_HARD) keepFailure(walk, inner);
    else walk.listener?.skipped?.(start, end);
    return end;
  };
  return scopedStep(body, close, NO_OFFERS | NO_TRACE);
}

export function explainStep(body: Child, text: string): Step {
  const remark: Remark = { type: "reason", text };
  return scopedStep(body, (walk, end, inner, anchor) => {
    keepFailure(walk, inner, inner.offset === anchor ? remark : undefined);
    if (walk.fatal?.offset === anchor) remarkOnFatal(walk, remark);
    return end;
  });
}

export function contextStep(body: Child, name: string): Step {
  return scopedStep(body, (walk, end, inner, anchor) => {
    const remark: Remark = { type: "context", name, start: anchor };
    // The remark holds a position.
    walk.reads++;
    // What fails right at the end of a match is a failure of what follows it.
    keepFailure(walk, inner, inner.offset > end ? remark : undefined);
    remarkOnFatal(walk, remark);
    return end;
  });
}

/** The body starts with `text`, an opening bracket, and ends with the closing one. */
export function bracketsStep(body: Child, text: string): Step {
  return scopedStep(body, (walk, end, inner, start) => {
    const remark: Remark | undefined = end < 0 && inner.offset > start ? { type: "opener", text, start } : undefined;
    keepFailure(walk, inner, remark);
    if (remark) remarkOnFatal(walk, remark);
    return end;
  });
}

/** A summary may give one name to all that the body expects first. Blanks before that do not count. */
export function groupStep(body: Child, name: string): Step {
  const remark: Remark = { type: "group", name };
  return scopedStep(body, (walk, end, inner, start) => {
    let first = start;
    while (end < 0 && first < inner.offset && !/\S/.test(walk.input.charAt(first))) first++;
    keepFailure(walk, inner, end < 0 && first === inner.offset ? remark : undefined);
    return end;
  });
}

/** A predicate's complaint is about the whole match, and so takes the place of all that failed inside. */
export function judgeStep(body: Child): Step {
  return scopedStep(body, (walk, end, inner, anchor) => {
    if (walk.complaint === undefined) keepFailure(walk, inner);
    else noteFailure(walk, anchor, undefined, undefined, walk.complaint);
    walk.complaint = undefined;
    return end;
  });
}

/** Anchors the body after skipped text, although it starts before that. */
export function afterSkipStep(skip: Child, body: Child): Step {
  const close: ScopeCloser = (walk, end, _inner, _anchor, _start, before) => {
    walk.findings = before;
    return end;
  };
  const probe = scopedStep(tryStep(skip), close, 0, ALL_IGNORED);
  return (walk, start, anchor) =>
    afterChild(walk, walkChild(walk, probe, start), (end) =>
      stepAt(walk, body)(walk, start, anchor === start ? Math.max(end, start) : anchor),
    );
}

export function skipThenStep(skip: Child, body: Child): Step {
  return (walk, start) => {
    const before = walk.findings;
    return afterChild(walk, walkChild(walk, skip, start), (first) => {
      if (first < 0) return first;
      const skipped = walk.findings;
      return afterChild(walk, walkChild(walk, body, first), (end) => {
        if (end !== first) return end;
        // The comments go back with the skipped text.
        if (walk.wantsComments && walk.findings === skipped) walk.findings = before;
        return start;
      });
    });
  };
}
