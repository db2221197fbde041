/**
 * The explainer's machine. It walks a table of the unoptimized grammar on a stack of its own, builds no values and runs
 * none of the grammar's code: what only code can decide, it reads from the log of the compiled parser's run.
 */
import type { Seed } from "../core/growth.js";
import { FAILED, type LogEntry, type Recovered, type Run } from "../core/run.js";
import type { Expectation } from "../errors/expectation.js";

/**
 * An expression of the table. It is called when it starts and again after each child, and returns the next child to
 * walk, or nothing when it is done. The outcome of each is in `walk.pos`.
 */
export interface Step {
  (walk: Walk, frame: Frame): Child | undefined | void;
  /** It has no children, and needs a frame of its own only to tell a listener. */
  isLeaf?: true;
}

/** A step, or the place of a rule in the table. */
export type Child = Step | number;

export interface Frame {
  step: Step;
  /** How often the step has been called before. */
  phase: number;
  start: number;
  /** Where failures of the expression as a whole are reported: its first token. */
  anchor: number;
  /** The next three are for the step's own use. The last two may hold what an earlier step left. */
  mark: number;
  outer: Failure;
  resume: (() => void) | undefined;
  /** The next three are inherited from the parent. */
  level: number;
  fold: Frame | undefined;
  muted: number;
}

/** Bits of `Frame.muted`. */
export const NO_OFFERS = 1;
export const NO_TRACE = 2;

/** An expectation hides those inside it, and so does `hidden`. */
export type Remark =
  | (Expectation & { keyword?: true })
  | { type: "hidden" }
  | { type: "reason"; text: string }
  | { type: "context"; name: string; start: number };

/** All that failed at the farthest offset so far. Immutable, so that a reused result can bring its failures along. */
export interface Failure {
  offset: number;
  remark?: Remark | undefined;
  inner?: Failure | undefined;
  /** What had failed at this offset before. */
  beside?: Failure | undefined;
  /** Wins over the list of what was expected. */
  message?: string | undefined;
  recovered?: Recovered | undefined;
}

export const NO_FAILURE: Failure = { offset: -1 };

/** Completion and tracing follow the same walk. */
export interface WalkListener {
  literal?(text: string, ignoreCase: boolean, frame: Frame): void;
  skipped?(start: number, end: number): void;
  enter?(subject: unknown, frame: Frame, reused?: boolean): void;
  leave?(subject: unknown, frame: Frame, end: number, reused?: boolean): void;
}

export interface Walk {
  run: Run;
  input: string;
  steps: Step[];
  frames: Frame[];
  pos: number;
  /** The next entry of the log. */
  cursor: number;
  /** The next frame's anchor, if it is not where that frame starts. */
  anchor: number;
  /** Where the stack was highest. */
  deepest: number;
  failure: Failure;
  /** The message of the hard failure that is on its way out. */
  fatal?: Failure | undefined;
  recovered?: Recovered | undefined;
  halted?: boolean;
  complaint?: string | undefined;
  seeds?: Seed<never> | undefined;
  memo?: Map<string, (walk: Walk) => void>;
  /** For each memoized loop, where it has ended. */
  loopEnds?: Map<number, number>[];
  listener?: WalkListener;
}

export function newWalk(run: Run, pos: number, cursor = 0): Walk {
  const steps = (run.engine.steps ??= run.engine.table());
  return { run, input: run.input, steps, frames: [], pos, cursor, anchor: -1, deepest: pos, failure: NO_FAILURE };
}

/** Frames are used again, since making them would take a third of the time. */
function openFrame(walk: Walk, height: number, step: Step, parent: Frame | undefined): Frame {
  const { frames, pos, anchor } = walk;
  if (height === frames.length) {
    walk.deepest = pos;
    frames.push({
      step,
      phase: 0,
      start: 0,
      anchor: 0,
      mark: 0,
      outer: NO_FAILURE,
      resume: undefined,
      level: 0,
      fold: undefined,
      muted: 0,
    });
  }
  const frame = frames[height]!;
  frame.step = step;
  frame.phase = frame.mark = 0;
  frame.start = pos;
  frame.anchor = anchor < 0 ? pos : anchor;
  frame.level = parent ? parent.level : 0;
  frame.fold = parent?.fold;
  frame.muted = parent ? parent.muted : 0;
  walk.anchor = -1;
  return frame;
}

export function walkFrom(walk: Walk, root: number, maxFrames = Infinity): Walk {
  let frame = openFrame(walk, 0, walk.steps[root]!, undefined);
  for (let height = 1; !walk.halted && height <= maxFrames;) {
    const child = frame.step(walk, frame);
    frame.phase++;
    if (child === undefined) {
      if (--height === 0) break;
      frame = walk.frames[height - 1]!;
      continue;
    }
    const step = typeof child === "number" ? walk.steps[child]! : child;
    if (step.isLeaf && !walk.listener) {
      step(walk, frame);
      walk.anchor = -1;
    } else {
      frame = openFrame(walk, height++, step, frame);
      if (step !== child) frame.level = 0;
    }
  }
  return walk;
}

export function leafStep(step: Step): Step {
  step.isLeaf = true;
  return step;
}

export function noteFailure(walk: Walk, offset: number, remark?: Remark, inner?: Failure, message?: string): void {
  const { failure } = walk;
  if (offset < failure.offset || offset < 0) return;
  const beside = offset === failure.offset ? failure : undefined;
  const recovered = (beside ?? inner ?? walk).recovered;
  walk.failure = { offset, remark, inner, beside, message: beside?.message ?? message ?? inner?.message, recovered };
}

export function failWalk(walk: Walk, offset: number, remark?: Remark): void {
  noteFailure(walk, offset, remark);
  walk.pos = FAILED;
}

/** A recovery always consumes, so going back drops exactly those that end later. */
export function backtrackTo(walk: Walk, pos: number): void {
  walk.pos = pos;
  while (walk.recovered && walk.recovered.end > pos) walk.recovered = walk.recovered.previous;
}

/** The log ends where the compiled code stopped, and so does the walk. */
export function nextLogEntry(walk: Walk): LogEntry | undefined {
  walk.halted ||= walk.cursor >= walk.run.log.length;
  return walk.run.log[walk.cursor++];
}

/** Walks the body with a clean slate of failures, and lets `close` say what becomes of them. */
export function scopedStep(body: Child, close: (walk: Walk, inner: Failure, frame: Frame) => void, mutes = 0): Step {
  return (walk, frame) => {
    const { failure } = walk;
    walk.failure = frame.phase > 0 ? frame.outer : NO_FAILURE;
    if (frame.phase > 0) return close(walk, failure, frame);
    frame.outer = failure;
    frame.muted |= mutes;
    return body;
  };
}
