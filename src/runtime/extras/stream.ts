/**
 * Each record is a parse of its own. While more input may come, compiled code that reads past the end is abandoned and
 * run again later, so a result never depends on where the chunks were cut.
 */
import { NEEDS_INPUT } from "../core/matching.js";
import {
  faultIn,
  locateIn,
  newRun,
  startPointOf,
  type BaseOptions,
  type Engine,
  type Route,
  type Run,
} from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import { sequenceStep } from "../explainer/steps-base.js";
import { errorsOfRun, forgetLastMatch, runRoute } from "../parsing.js";
import { pacedPieces } from "./pacing.js";
import type { SearchMatch } from "./search.js";

/** Units kept from before a record, for what looks behind and for the code frame of an error. */
const STREAM_CONTEXT = 256;

/** Whether more input could change an error that reaches to the end of what has come. */
export type ErrorTest = (run: Run, error: LocatedError) => boolean;

/** A stream of one kind of input, and as much of it as is kept. */
export interface Feed<Piece> {
  /** `null` stands for text that is not UTF-8, and ends them. */
  pieces: AsyncGenerator<Piece | null, void, undefined>;
  /** Drops that many units from the start, and adds the pieces at the end. */
  advance(dropped: number, arrived: Piece[]): Pick<Run, "input" | "index" | "partial">;
  mayChange: ErrorTest;
}

/** The end of the record at `at`, or `at` if only skipped text is left; or else its first error. */
function tryRecord(start: () => Run, run: Run, route: Route, at: number, mayChange: ErrorTest): number | LocatedError {
  const rest = startPointOf(run).rest!;
  const end = runRoute(run, route, at);
  if (end > at && !run.findings) return end;
  if (run.engine.execute(start(), rest.matcher, at) >= 0) return at;
  // An empty record has failed unless the input ends there.
  const step = end === at ? sequenceStep(route.step, rest.step) : route.step;
  const errors = errorsOfRun(run, step, at, end === at ? -1 : end);
  const last = run.index!.origin.offset + run.input.length;
  const isUnsettled = (error: LocatedError): boolean => error.location?.end?.offset === last && mayChange(run, error);
  if (run.partial !== undefined && errors.some(isUnsettled)) throw NEEDS_INPUT;
  return errors[0]!;
}

/** The end of the record at `at`, with its value in the run; `at` if only skipped text is left. */
function parseRecord(start: () => Run, at: number, mayChange: ErrorTest): [end: number, run: Run] {
  const run = start();
  const { prefix, dryRun } = startPointOf(run);
  if (dryRun && run.partial !== undefined) tryRecord(start, start(), { ...prefix!, matcher: dryRun }, at, mayChange);
  const outcome = tryRecord(start, run, prefix!, at, mayChange);
  if (outcome !== at) run.engine.trace?.(run, prefix!.step, at);
  if (typeof outcome !== "number") throw outcome;
  return [outcome, run];
}

export async function* parseEachWith<Value, Piece extends { length: number }>(
  engine: Engine,
  feed: Feed<Piece>,
  options: BaseOptions | undefined,
): AsyncGenerator<Value, void> {
  let { input, index, partial } = feed.advance(0, []);
  let at = 0;
  const start = (): Run => Object.assign(newRun(engine, input, options, index), { partial });
  startPointOf(start());

  function* records(arrived: Piece[], isLast: boolean): Generator<Value, void> {
    const dropped = Math.max(0, at - STREAM_CONTEXT);
    ({ input, index, partial } = feed.advance(dropped, arrived));
    at -= dropped;
    if (isLast) partial = undefined;
    while (at < input.length) {
      let end: number, run: Run;
      try {
        [end, run] = parseRecord(start, at, feed.mayChange);
      } catch (thrown) {
        if (thrown === NEEDS_INPUT) return;
        throw thrown;
      }
      if (end === at) return;
      at = end;
      yield (run.value as SearchMatch<Value>).value;
    }
  }

  for await (const arrived of pacedPieces(feed.pieces, () => input.length - at)) {
    if (arrived !== null) {
      for (const value of records(arrived, false)) yield value;
      continue;
    }
    const [run, end] = [start(), input.length];
    throw faultIn(run, "The bytes here are not valid UTF-8.", null, null, locateIn(run, end, end));
  }
  for (const value of records([], true)) yield value;
  forgetLastMatch();
}
