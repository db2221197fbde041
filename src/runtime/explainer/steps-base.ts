/** The explainer's steps for plain PEG. */
import type { Finding } from "../core/findings.js";
import { FAILED } from "../core/run.js";
import type { Expectation } from "../errors/expectation.js";
import { ALL_IGNORED, type Failure } from "../errors/failure.js";
import { passKnownRun, scopedStep, walkChild, type ScopeCloser } from "./descend.js";
import { keepFailure, NO_OFFERS, noteFailure, PAUSED, resumeLater, type Child, type Step, type Walk } from "./walk.js";

export const emptyStep: Step = (_walk, pos) => pos;

export function sequenceStep(...items: Child[]): Step {
  const from = (walk: Walk, index: number, pos: number): number => {
    while (pos >= 0 && index < items.length) pos = walkChild(walk, items[index++]!, pos);
    return pos === PAUSED ? resumeLater(walk, from, index) : pos;
  };
  return (walk, start) => from(walk, 0, start);
}

export function choiceStep(...items: Child[]): Step {
  const from = (walk: Walk, start: number, before: Finding | undefined, index: number, end: number): number => {
    while (end === FAILED && index < items.length) {
      walk.findings = before;
      end = walkChild(walk, items[index++]!, start);
    }
    return end === PAUSED ? resumeLater(walk, from, start, before, index) : end;
  };
  return (walk, start) => from(walk, start, walk.findings, 0, FAILED);
}

export function optionStep(body: Child): Step {
  return choiceStep(body, emptyStep);
}

/** Alternatives that count as one class: if any matches, none has failed. */
export function mergedStep(...items: Child[]): Step {
  return scopedStep(choiceStep(...items), (walk, end, inner) => {
    if (end < 0) keepFailure(walk, inner);
    return end;
  });
}

export function repeatStep(body: Child, min = 0, max: number = Infinity, delimiter?: Child): Step {
  const laterRound = delimiter === undefined ? body : sequenceStep(delimiter, body);
  const isOpen = max === Infinity && laterRound === body;
  // The last of `rounds` went from `mark` to `end`.
  const from = (walk: Walk, rounds: number, mark: number, before: Finding | undefined, end: number): number => {
    for (; end >= 0 && !(isOpen && end === mark); rounds++) {
      if (rounds >= max) return rounds < min ? FAILED : end;
      mark = isOpen && rounds >= min ? passKnownRun(walk, body, end) : end;
      before = walk.findings;
      end = walkChild(walk, rounds > 0 ? laterRound : body, mark);
    }
    if (end === PAUSED) return resumeLater(walk, from, rounds, mark, before);
    if (end < FAILED || rounds <= min) return end;
    walk.findings = before;
    return mark;
  };
  return (walk, start) => from(walk, 0, -1, undefined, start);
}

/** In a Peggy file, the failure of a lookahead is not `counted`. */
export function lookaheadStep(body: Child, negative: boolean, counted?: boolean): Step {
  const close: ScopeCloser = (walk, end, _inner, anchor, start, before) => {
    walk.fatal = undefined;
    walk.findings = before;
    return end < 0 === negative ? start : noteFailure(walk, counted ? anchor : -1);
  };
  return scopedStep(body, close, NO_OFFERS, ALL_IGNORED);
}

/** A display name. Only a message gets past it, and a hint for its start. For a body with those, `initial` is `NO_FAILURE`. */
export function namedStep(body: Child, description: string, mutes = 0, initial: Failure = ALL_IGNORED): Step {
  const expectation: Expectation = { type: "other", description };
  const close: ScopeCloser = (walk, end, inner, anchor, _start, before) => {
    if (end >= 0) return end;
    // What it recovered from lies behind the place of this failure.
    walk.findings = before;
    const reported = inner.message === undefined ? anchor : inner.offset;
    noteFailure(walk, reported, expectation, inner.offset === reported ? inner : undefined);
    return end;
  };
  return scopedStep(body, close, mutes, initial);
}
