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
import { indexText, positionIn, type IndexedText } from "../errors/location.js";
import { sequenceStep } from "../explainer/steps-base.js";
import { errorsOfRun, forgetLastMatch, runRoute } from "../parsing.js";
import { textsOf, type ChunkSource } from "./chunks.js";
import { pacedTexts } from "./pacing.js";
import type { SearchMatch } from "./search.js";

/** Text kept from before a record, for what looks behind and for the code frame of an error. */
const STREAM_CONTEXT = 256;

/** Whether more input could change the error: it quotes the whole word that it found, and a line may end in CRLF. */
function isUnsettled({ partial, input, index, raised }: Run, error: LocatedError): boolean {
  if (partial === undefined || error.location?.end?.offset !== index!.origin.offset + input.length) return false;
  const quotesInput = error !== raised && error.expected !== null;
  return input.endsWith("\r") || (quotesInput && /^$|^\p{ID_Continue}/u.test(error.found ?? ""));
}

/** The end of the record at `at`, or `at` if only skipped text is left; or else its first error. */
function tryRecord(start: () => Run, run: Run, route: Route, at: number): number | LocatedError {
  const rest = startPointOf(run).rest!;
  const end = runRoute(run, route, at);
  if (end > at && !run.findings) return end;
  if (run.engine.execute(start(), rest.matcher, at) >= 0) return at;
  // An empty record has failed unless the input ends there.
  const step = end === at ? sequenceStep(route.step, rest.step) : route.step;
  const errors = errorsOfRun(run, step, at, end === at ? -1 : end);
  if (errors.some((error) => isUnsettled(run, error))) throw NEEDS_INPUT;
  return errors[0]!;
}

/** The end of the record at `at`, with its value in the run; `at` if only skipped text is left. */
function parseRecord(start: () => Run, at: number): [end: number, run: Run] {
  const run = start();
  const { prefix, dryRun } = startPointOf(run);
  if (dryRun && run.partial !== undefined) tryRecord(start, start(), { ...prefix!, matcher: dryRun }, at);
  const outcome = tryRecord(start, run, prefix!, at);
  if (outcome !== at) run.engine.trace?.(run, prefix!.step, at);
  if (typeof outcome !== "number") throw outcome;
  return [outcome, run];
}

export async function* parseEachWith<Value>(
  engine: Engine,
  source: ChunkSource,
  options: BaseOptions | undefined,
): AsyncGenerator<Value, void> {
  let index: IndexedText = indexText("", options?.grammarSource, engine.onlyLineFeeds);
  let at = 0;
  const start = (partial?: string): Run => Object.assign(newRun(engine, index.text, options, index), { partial });
  startPointOf(start());

  function* records(arrived: string, isLast: boolean): Generator<Value, void> {
    const dropped = Math.max(0, at - STREAM_CONTEXT);
    const text = index.text.slice(dropped) + arrived;
    index = indexText(text, index.source, index.onlyLineFeeds, positionIn(index, dropped));
    at -= dropped;
    const partial = isLast ? undefined : `${text}\0`;
    while (at < text.length) {
      let end: number, run: Run;
      try {
        [end, run] = parseRecord(() => start(partial), at);
      } catch (thrown) {
        if (thrown === NEEDS_INPUT) return;
        throw thrown;
      }
      if (end === at) return;
      at = end;
      yield (run.value as SearchMatch<Value>).value;
    }
  }

  // The position behind a carriage return depends on whether a line feed follows.
  const locates = engine.locates || (engine.trace && "tracer" in (options ?? {}));
  const texts = textsOf(source, Boolean(locates && !engine.onlyLineFeeds));
  for await (const text of pacedTexts(texts, () => index.text.length - at)) {
    if (text !== null) {
      for (const value of records(text, false)) yield value;
      continue;
    }
    const [run, end] = [start(), index.text.length];
    throw faultIn(run, "The bytes here are not valid UTF-8.", null, null, locateIn(run, end, end));
  }
  for (const value of records("", true)) yield value;
  forgetLastMatch();
}
