import { raiseTooDeep } from "./core/raise.js";
import {
  newRun,
  startPointOf,
  type AnyInput,
  type BaseOptions,
  type Engine,
  type Route,
  type Run,
} from "./core/run.js";
import type { LocatedError } from "./errors/located-error.js";
import { walkFrom } from "./explainer/descend.js";
import { newWalk, type Child } from "./explainer/walk.js";

/** A failed parse has a `value` if it recovered from all its errors. */
export type ParseOutcome<Value, Fault> = { ok: true; value: Value } | { ok: false; errors: Fault[]; value?: Value };

/** No stack overflows within this many of the explainer's steps, and every stack does within that many. */
const SHALLOW_WALK = 500;
const DEEP_WALK = 100_000;

/** Runs compiled code. A position below 0 is a failure, and `run.raised` is set only if it ended the run. */
export function runRoute(run: Run, { matcher, step }: Route, at: number): number {
  try {
    const end = run.engine.execute(run, matcher, at);
    run.raised = undefined;
    return end;
  } catch (thrown) {
    if (run.raised && thrown === run.raised) return -1;
    if (!isStackOverflow(thrown)) throw thrown;
    // If the input is not deep, it was the grammar's own code that overflowed.
    const deepest = deepestPlace(run, step, at);
    if (deepest < 0) throw thrown;
    raiseTooDeep(run, deepest);
    return -1;
  }
}

/** Where the input is nested most deeply, or -1 if it is shallow. */
function deepestPlace(run: Run, step: number, at: number): number {
  const walk = newWalk(run, true);
  let [deepest, most] = [-1, SHALLOW_WALK];
  walkFrom(walk, step, at, (height) => {
    if (height > most) [deepest, most] = [walk.pos, height];
    return height > DEEP_WALK;
  });
  return deepest;
}

/** Engines have no class just for this error, so their exact wording must tell. */
export function isStackOverflow(thrown: unknown): boolean {
  const wording = /^(?:RangeError: Maximum call stack size exceeded\.?|InternalError: too much recursion)$/;
  return thrown instanceof Error && wording.test(`${thrown.name}: ${thrown.message}`);
}

/** All the errors of a run that failed, or that ended at `end` after recovering. */
export function errorsOfRun(run: Run, step: Child, at: number, end: number): LocatedError[] {
  let { findings, raised: last } = run;
  if (end < 0 && !last) {
    const failure = walkFrom(newWalk(run), step, at);
    last = run.engine.describe(run, failure, Math.max(at, failure.offset));
    findings = failure.findings;
  }
  const errors = last ? [last] : [];
  const all = run.engine.addRecovered?.(errors, findings) ?? errors;
  forgetLastMatch();
  return all;
}

/** The engine keeps the text of the last regular expression match alive. */
export function forgetLastMatch(): void {
  /$/.test("");
}

/** Parses the run's input from `at` to its end. */
export function outcomeOfRun<Value, Fault extends LocatedError = LocatedError>(
  run: Run,
  at: number,
): ParseOutcome<Value, Fault> {
  const { whole } = startPointOf(run);
  const end = runRoute(run, whole, at);
  run.engine.trace?.(run, whole.step, at);
  const value = run.value as Value;
  if (end >= 0 && !run.findings) return { ok: true, value };
  const errors = errorsOfRun(run, whole.step, at, end).filter(
    (error): error is Fault => error instanceof run.engine.Fault,
  );
  return end < 0 ? { ok: false, errors } : { ok: false, errors, value };
}

export function tryParseWith<Value, Fault extends LocatedError>(
  engine: Engine<Fault>,
  input: AnyInput,
  options: BaseOptions | undefined,
): ParseOutcome<Value, Fault> {
  return outcomeOfRun(newRun(engine, input, options), 0);
}

export function valueOrThrow<Value>(outcome: ParseOutcome<Value, LocatedError>): Value {
  // Without `strict`, TypeScript narrows only by a comparison.
  if (outcome.ok === true) return outcome.value;
  throw outcome.errors[0];
}
