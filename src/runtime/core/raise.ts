/** Errors that the grammar's code raises. Each is noted in the run, and returned for the caller to throw. */
import type { Expectation } from "../errors/expectation.js";
import type { LocatedError } from "../errors/located-error.js";
import type { SourceLocation } from "../errors/location.js";
import { faultIn, locateIn, type Run } from "./run.js";

export function raiseError(
  run: Run,
  at: number,
  message: string,
  location: SourceLocation,
  data?: unknown,
): LocatedError {
  run.raisedAt = at;
  run.raised = faultIn(run, message, null, null, location);
  run.raised.data = data;
  return run.raised;
}

export function raiseExpected(
  run: Run,
  at: number,
  description: string,
  found: string,
  location: SourceLocation,
): LocatedError {
  const expected: Expectation[] = [{ type: "other", description }];
  run.raisedAt = at;
  return (run.raised = faultIn(run, run.engine.message(expected, found), expected, found, location));
}

/** `limit` is that of `--max-depth`. The error has no `raisedAt`, and so no `%recover` catches it. */
export function raiseTooDeep(run: Run, at: number, limit?: number): LocatedError {
  const message = `The input is nested too deeply${limit ? `: the limit is ${limit} levels` : ""}.`;
  run.raisedAt = -1;
  run.raised = faultIn(run, message, null, null, locateIn(run, at, at));
  return Object.defineProperty(run.raised, "tooDeep", { value: true });
}

/** Adds a `%context` to an error on its way out. */
export function passContext(run: Run, thrown: unknown, name: string, start: number): unknown {
  if (thrown === run.raised)
    run.raised?.context.unshift({ name, location: locateIn(run, start, Math.max(start, run.raisedAt)) });
  return thrown;
}

/** Adds an `%explain` to an error on its way out, if the error is at `start`. */
export function passReason(run: Run, thrown: unknown, reason: string, start: number): unknown {
  const { raised } = run;
  const isHere = thrown === raised && raised?.location?.start?.offset === locateIn(run, start, start).start.offset;
  if (isHere && !raised.reasons.includes(reason)) raised.reasons.push(reason);
  return thrown;
}
