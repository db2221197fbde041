/**
 * The explainer's machine. It walks a table of the unoptimized grammar on a stack of its own, builds no values and runs
 * none of the grammar's code: what only code can decide, it reads from the log of the compiled parser's run.
 */
import type { Seed } from "../core/growth.js";
import type { LogEntry } from "../core/log.js";
import { FAILED, type Run } from "../core/run.js";
import { NO_FAILURE, type Failure, type Recovered, type Remark } from "../errors/failure.js";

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

/** What a listener is told of. An alternative's name is a key for coverage, and a completion is a `#complete`. */
export type WalkSubject = { kind: "rule" | "alternative"; name: string } | { kind: "completion" };

/** Completion and tracing follow the same walk. */
export interface WalkListener {
  literal?(text: string, ignoreCase: boolean, frame: Frame): void;
  skipped?(start: number, end: number): void;
  enter?(subject: WalkSubject, frame: Frame, reused?: boolean): void;
  leave?(subject: WalkSubject, frame: Frame, end: number, reused?: boolean): void;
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
  seeds?: Seed<unknown> | undefined;
  memo?: Map<string, (walk: Walk) => void>;
  /** For each memoized loop, where it has ended. */
  loopEnds?: Map<number, number>[];
  listener?: WalkListener;
}

export function newWalk(run: Run, pos: number, cursor = 0): Walk {
  const steps = (run.engine.steps ??= run.engine.table()) as Step[];
  return { run, input: run.input, steps, frames: [], pos, cursor, anchor: -1, deepest: pos, failure: NO_FAILURE };
}

/** Frames are pooled, since allocating them would take a third of the time. */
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

export function walkFrom(walk: Walk, root: number, maxFrames: number = Infinity): Walk {
  let frame = openFrame(walk, 0, walk.steps[root]!, undefined);
  for (let height = 1; !walk.halted && height <= maxFrames;) {
    const child = frame.step(walk, frame) as Child | undefined;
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

/** The next entry, which must be of this kind. The log ends where the compiled code stopped, and so does the walk. */
export function readLog<Kind extends LogEntry["kind"]>(
  walk: Walk,
  kind: Kind,
): Extract<LogEntry, { kind: Kind }> | undefined {
  const { log, engine } = walk.run;
  const entry = log[walk.cursor++];
  if (entry?.kind === kind) return entry as Extract<LogEntry, { kind: Kind }>;
  if (entry && !engine.replacesInput)
    throw new Error(
      `Internal error in fex: at offset ${walk.pos}, the log has a ${entry.kind} entry, not a ${kind} entry.`,
    );
  walk.halted = true;
  return undefined;
}

/** Walks the body with no failures so far, and lets `close` say what becomes of them. */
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
