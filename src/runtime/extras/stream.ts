/**
 * Each record is a parse of its own. While more input may come, compiled code that reads past the end is abandoned and
 * run again later, so a result never depends on where the chunks were cut.
 */
import { NEEDS_INPUT } from "../core/matching.js";
import { faultIn, locateIn, newRun, startPointOf, type BaseOptions, type Engine, type Run } from "../core/run.js";
import { indexText, positionIn, type IndexedText } from "../errors/location.js";
import { errorsOfRun, forgetLastMatch, runRoute } from "../parsing.js";
import { textsOf, type ChunkSource } from "./chunks.js";
import type { SearchMatch } from "./search.js";

/** Text kept from before a record, for what looks behind and for the code frame of an error. */
const STREAM_CONTEXT = 256;
/** An unfinished record longer than this is tried again only when it has grown by half. */
const SHORT_RECORD = 4096;

/** The end of the record at `at`, with its value in the run; `at` if only skipped text is left. */
function parseRecord(start: () => Run, at: number): [end: number, run: Run] {
  const run = start();
  const { whole, prefix, rest, dryRun } = startPointOf(run);
  if (dryRun && run.partial) runRoute(start(), { matcher: dryRun, step: prefix!.step }, at);
  const end = runRoute(run, prefix!, at);
  if (end > at && !run.recovered) {
    run.engine.trace?.(run, prefix!.step, at);
    return [end, run];
  }
  if (run.engine.execute(start(), rest!, at) >= 0) return [at, run];

  const errors = errorsOfRun(run, end === at ? whole.step : prefix!.step, at, end === at ? -1 : end);
  // The message quotes what was found, so that must be all there.
  const reported = (errors.at(-1)?.location?.end?.offset ?? 0) - run.index!.origin.offset;
  if (run.partial && run.input.length - reported < SHORT_RECORD && !/[\n\r]/.test(run.input.slice(reported)))
    throw NEEDS_INPUT;
  run.engine.trace?.(run, prefix!.step, at);
  throw errors[0];
}

export async function* parseEachWith<Value>(
  engine: Engine,
  source: ChunkSource,
  options: BaseOptions | undefined,
): AsyncGenerator<Value, void> {
  let index: IndexedText = indexText("", options?.grammarSource, engine.onlyLineFeeds);
  let arrived = "";
  let at = 0;
  const start = (partial: boolean): Run => Object.assign(newRun(engine, index.text, options, index), { partial });
  startPointOf(start(true));

  function* records(partial: boolean): Generator<Value, void> {
    const dropped = Math.max(0, at - STREAM_CONTEXT);
    index = indexText(
      index.text.slice(dropped) + arrived,
      index.source,
      index.onlyLineFeeds,
      positionIn(index, dropped),
    );
    [arrived, at] = ["", at - dropped];
    while (at < index.text.length) {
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

  for await (const text of textsOf(source)) {
    arrived += text ?? "";
    const unfinished = index.text.length - at;
    if (text === null || (text !== "" && (unfinished < SHORT_RECORD || arrived.length > unfinished / 2))) {
      for (const value of records(true)) yield value;
    }
    if (text !== null) continue;
    const [run, end] = [start(false), index.text.length];
    throw faultIn(run, "The bytes here are not valid UTF-8.", null, null, locateIn(run, end, end));
  }
  for (const value of records(false)) yield value;
  forgetLastMatch();
}
