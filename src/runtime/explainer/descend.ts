/**
 * How one step walks another.
 *
 * Most steps are decided by the next character alone: they fail, match nothing or take just that one. A step that has
 * been seen to do so keeps its outcome for that character, and is not walked again. So the explainer dispatches without
 * first sets in its table, and no analysis can change a message.
 *
 * Steps call each other, but only to a fixed depth. Then they pause, and go on from a stack of continuations.
 */
import type { Finding } from "../core/findings.js";
import { FAILED } from "../core/run.js";
import { NO_FAILURE, type Failure } from "../errors/failure.js";
import {
  afterChild,
  keepFailure,
  noteFailure,
  PAUSED,
  resumeLater,
  stepAt,
  type Child,
  type Continuation,
  type Outcome,
  type Step,
  type Walk,
} from "./walk.js";

/** A `%recover` walks on top of the compiled parser's calls, and must leave those nearly all of the stack. */
const MOST_NESTED_STEPS = 100;

/** A character's slot is its code, up to this one, which all others share. A step that tells them apart counts a read. */
export const WIDE_SLOT = 128;
const END_SLOT = 129;
/** For a surrogate, and throughout a full walk. It never has an outcome. */
const NO_SLOT = 130;

function slotAt({ input, isFull }: Walk, pos: number): number {
  if (isFull) return NO_SLOT;
  if (pos >= input.length) return END_SLOT;
  const code = input.charCodeAt(pos);
  return code < WIDE_SLOT ? code : (code & 0xf800) === 0xd800 ? NO_SLOT : WIDE_SLOT;
}

export function walkChild(walk: Walk, child: Child, pos: number): number {
  if (pos !== walk.pos) {
    walk.slot = slotAt(walk, (walk.pos = pos));
    walk.reads++;
  }
  const step = stepAt(walk, child);
  const outcome = step.outcomes?.[walk.slot];
  if (outcome) return repeatOutcome(walk, outcome, pos);
  if (walk.depth > MOST_NESTED_STEPS) return resumeLater<[Child, number]>(walk, walkChild, step, pos);
  walk.depth++;
  const end = outcome === null ? step(walk, pos, pos) : observeStep(walk, step, pos);
  walk.depth--;
  return end;
}

function repeatOutcome(walk: Walk, { length, failure }: Outcome, pos: number): number {
  if (failure) noteFailure(walk, pos, undefined, failure, undefined, walk);
  return length < 0 ? FAILED : pos + length;
}

/** Walks a step that has not met this character yet. */
function observeStep(walk: Walk, step: Step, pos: number): number {
  const { slot, reads, failure: outer } = walk;
  const outcomes = (step.outcomes ??= Array.from({ length: NO_SLOT + 1 }));
  outcomes[slot] = null;
  walk.failure = NO_FAILURE;
  return afterChild(walk, step(walk, pos, pos), (end) => {
    const { failure } = walk;
    walk.failure = outer;
    keepFailure(walk, failure);
    if (walk.reads !== reads || slot === NO_SLOT || end < FAILED) return end;
    const outcome = { length: end < 0 ? end : end - pos, failure: failure.offset < 0 ? undefined : failure };
    // An outcome outlives the parse, and so must not hold its errors.
    outcomes[slot] = outcome.failure && walk.findings ? undefined : outcome;
    return end;
  });
}

/** Passes the characters that the body of a loop is known to take one by one. Of their failures, only the last counts. */
export function passKnownRun(walk: Walk, body: Child, start: number): number {
  const { outcomes } = stepAt(walk, body);
  let end = start;
  let failedAt = -1;
  for (let outcome; (outcome = outcomes?.[slotAt(walk, end)]) && outcome.length > 0; end++)
    if (outcome.failure) failedAt = end;
  if (failedAt >= 0) walkChild(walk, body, failedAt);
  return end;
}

/** Says what becomes of the failures in a scope, and gives the scope's end. `before` are the findings at its start. */
export type ScopeCloser = (
  walk: Walk,
  end: number,
  inner: Failure,
  anchor: number,
  start: number,
  before: Finding | undefined,
) => number;

/** Walks the body with `initial` in place of the failures so far. */
export function scopedStep(body: Child, close: ScopeCloser, mutes = 0, initial: Failure = NO_FAILURE): Step {
  const leave = (
    walk: Walk,
    outer: Failure,
    muted: number,
    start: number,
    anchor: number,
    before: Finding | undefined,
    end: number,
  ): number => {
    if (end === PAUSED) return resumeLater(walk, leave, outer, muted, start, anchor, before);
    const inner = walk.failure;
    walk.failure = outer;
    walk.muted = muted;
    return close(walk, end, inner, anchor, start, before);
  };
  return (walk, start, anchor) => {
    const { failure, muted, findings } = walk;
    walk.failure = initial;
    walk.muted |= mutes;
    return leave(walk, failure, muted, start, anchor, findings, walkChild(walk, body, start));
  };
}

/** Walks to the end, unless `isTooDeep` says to stop when it is told how many steps are paused. */
export function walkFrom(walk: Walk, root: Child, pos: number, isTooDeep?: (height: number) => boolean): Failure {
  const waiting: Continuation[] = [];
  for (let end = walkChild(walk, root, pos); !walk.halted; end = waiting.pop()!(end)) {
    waiting.push(...walk.paused.splice(0).reverse());
    if (waiting.length === 0 || isTooDeep?.(waiting.length)) break;
  }
  return walk.fatal ?? walk.failure;
}
