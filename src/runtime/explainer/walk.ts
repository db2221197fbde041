/**
 * The explainer walks a table of the unoptimized grammar. It builds no values and runs none of the grammar's code: what
 * only code can decide, it reads from the log of the compiled parser's run.
 */
import type { Finding } from "../core/findings.js";
import type { Seed } from "../core/growth.js";
import type { LogEntry } from "../core/log.js";
import type { Memo } from "../core/memo.js";
import { FAILED, type AnyInput, type Run } from "../core/run.js";
import { NO_FAILURE, type Failure, type Remark } from "../errors/failure.js";

/**
 * An expression of the table. Like a compiled rule, it gives the next position or a failure. Failures of the expression
 * as a whole are reported at `anchor`, its first token.
 */
export interface Step {
  (walk: Walk, start: number, anchor: number): number;
  /** By the slot of the next character; `null` where that does not decide the step. */
  outcomes?: (Outcome | null | undefined)[];
}

/** A step, or the place of a rule in the table. */
export type Child = Step | number;

/** All that a step does where the next character decides it. */
export interface Outcome {
  /** 0, 1 or `FAILED`. */
  length: number;
  /** What it notes, which is all at its start. */
  failure: Failure | undefined;
}

/** What a step gives when the walk has got too deep for the engine's stack, or has halted. */
export const PAUSED = -3;

/** The rest of a paused step. It is given the end of the child that it waits for. */
export type Continuation = (end: number) => number;

/** Bits of `Walk.muted`. */
export const NO_OFFERS = 1;
export const NO_TRACE = 2;

/** What a listener is told of. An alternative's name is a key for coverage, and a completion is a `#complete`. */
export type WalkSubject = { kind: "rule" | "alternative"; name: string } | { kind: "completion" };

/** Completion and tracing follow the same walk. */
export interface WalkListener {
  literal?(text: string, ignoreCase: boolean, anchor: number): void;
  skipped?(start: number, end: number): void;
  enter?(subject: WalkSubject, anchor: number, reused?: boolean): void;
  leave?(subject: WalkSubject, anchor: number, end: number, reused?: boolean): void;
}

/** An operand and the operators after it. */
export interface OpenFold {
  start: number;
  minLevel: number;
  maxLevel: number;
}

export interface Walk {
  run: Run;
  input: AnyInput;
  steps: Step[];
  /** The next entry of the log. */
  cursor: number;
  /** How many steps are on the engine's stack. */
  depth: number;
  /** Innermost first. */
  paused: Continuation[];
  /** Where the last step started, and the slot of the character there. */
  pos: number;
  slot: number;
  /**
   * Goes up whenever a step depends on anything but that character. The walk counts other positions and the log; a step
   * that looks ahead or behind by itself, or at what encloses it, must count that.
   */
  reads: number;
  /** No step is left out for its known outcome. */
  isFull: boolean;
  failure: Failure;
  /** The message of the hard failure that is on its way out. */
  fatal: Failure | undefined;
  findings: Finding | undefined;
  muted: number;
  halted?: boolean;
  /** It follows a parse that has succeeded, and so notes no failures. */
  wantsComments: boolean;
  /** Only the place of the failure is wanted. */
  wantsOffset?: boolean;
  complaint?: string | undefined;
  /** That of the innermost call of a rule with levels. */
  level?: number | undefined;
  fold?: OpenFold | undefined;
  seeds?: Seed<unknown> | undefined;
  memos?: Memo[];
  /** Those of the parts of `%within`, and of what is around them. */
  memosByEnd?: Map<number, Memo[]>;
  /** For each memoized loop, where it has ended. */
  loopEnds?: Map<number, number>[];
  listener?: WalkListener;
}

export function newWalk(run: Run, isFull = false, steps: unknown[] = (run.engine.steps ??= run.engine.table())): Walk {
  return {
    run,
    input: run.input,
    steps: steps as Step[],
    cursor: 0,
    depth: 0,
    paused: [],
    pos: -1,
    slot: 0,
    reads: 0,
    isFull,
    failure: NO_FAILURE,
    fatal: undefined,
    findings: undefined,
    muted: 0,
    wantsComments: false,
  };
}

export function stepAt({ steps }: Walk, child: Child): Step {
  return typeof child === "number" ? steps[child]! : child;
}

/** Goes on with `rest(walk, ...state, end)` when the child that has paused is done. */
export function resumeLater<State extends unknown[]>(
  walk: Walk,
  rest: (walk: Walk, ...stateAndEnd: [...State, number]) => number,
  ...state: State
): number {
  walk.paused.push((end) => rest(walk, ...state, end));
  return PAUSED;
}

/** Goes on with the end of a child, now or when it is known. Frequent steps use `resumeLater`, which needs no closure. */
export function afterChild(walk: Walk, end: number, rest: Continuation): number {
  if (end !== PAUSED) return rest(end);
  walk.paused.push(rest);
  return end;
}

/** `when` has the findings of the time. Returns `FAILED`. */
export function noteFailure(
  walk: Walk,
  offset: number,
  remark?: Remark,
  inner?: Failure,
  message?: string,
  when: Failure | Walk = inner ?? walk,
): number {
  const { failure } = walk;
  if (offset < failure.offset || offset < 0 || walk.wantsComments) return FAILED;
  let beside = offset === failure.offset ? failure : undefined;
  let { findings } = when;
  if (beside && beside.findings !== findings) {
    // What fails at a missing token counts only if nothing else fails there.
    const [wasConsequence, isConsequence] = [beside.findings?.missingAt === offset, findings?.missingAt === offset];
    if (isConsequence && !wasConsequence) return FAILED;
    if (wasConsequence && !isConsequence) beside = undefined;
    else ({ findings } = beside);
  }
  walk.failure = { offset, remark, inner, beside, message: beside?.message ?? message ?? inner?.message, findings };
  return FAILED;
}

/** Notes what failed in a scope, perhaps with a remark on it. */
export function keepFailure(walk: Walk, inner: Failure, remark?: Remark): void {
  noteFailure(walk, inner.offset, remark, inner);
}

/** Makes the failure that would have ended the parse one among the others. */
export function softenFatal(walk: Walk): void {
  if (walk.fatal) keepFailure(walk, walk.fatal);
  walk.fatal = undefined;
}

/** Goes on with the next entry, which must be of this kind. The log ends where the compiled code stopped, and so does the walk. */
export function readLog<Kind extends LogEntry["kind"]>(
  walk: Walk,
  kind: Kind,
  rest: (entry: Extract<LogEntry, { kind: Kind }>) => number,
): number {
  const { log, engine } = walk.run;
  const entry = log.at(walk.cursor++);
  walk.reads++;
  if (entry?.kind === kind) return rest(entry as Extract<LogEntry, { kind: Kind }>);
  if (entry && !engine.replacesInput)
    throw new Error(
      `Internal error in fex: at offset ${walk.pos}, the log has a ${entry.kind} entry, not a ${kind} entry.`,
    );
  return haltWalk(walk);
}

export function haltWalk(walk: Walk): number {
  walk.halted = true;
  return PAUSED;
}
