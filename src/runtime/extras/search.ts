import { nextCharacter } from "../core/matching.js";
import {
  indexOfRun,
  newRun,
  startPointOf,
  type AnyInput,
  type BaseOptions,
  type Engine,
  type Route,
  type Run,
} from "../core/run.js";
import type { InputIndex } from "../errors/location.js";
import { forgetLastMatch, outcomeOfRun, runRoute, valueOrThrow } from "../parsing.js";

export interface SearchMatch<Value> {
  value: Value;
  start: number;
  end: number;
}

/** `error()` and recovery just mean that there is no match, but input that is too deep must be heard of. */
function matchCleanly(run: Run, route: Route, at: number): number {
  const end = runRoute(run, route, at);
  if (run.raised && run.raisedAt < 0) throw run.raised;
  return run.findings ? -1 : end;
}

export function acceptsWith(engine: Engine, input: AnyInput, options: BaseOptions | undefined): boolean {
  const run = newRun(engine, input, options);
  return matchCleanly(run, startPointOf(run).whole, 0) >= 0;
}

export function matchWith<Value>(
  engine: Engine,
  input: AnyInput,
  options: BaseOptions | undefined,
  at = 0,
  index?: InputIndex,
): SearchMatch<Value> | null {
  const run = newRun(engine, input, options, index);
  if (!Number.isInteger(at) || at < 0 || at > input.length)
    throw new RangeError(`The offset ${at} is not in the input.`);
  return matchCleanly(run, startPointOf(run).prefix!, at) < 0 ? null : (run.value as SearchMatch<Value>);
}

/** The parser's input ends with the range, and its lines are those of the whole text. */
export function parseRangeWith<Value>(
  engine: Engine,
  input: AnyInput,
  start: number,
  end: number,
  options: BaseOptions | undefined,
): Value {
  const run = newRun(engine, input, options);
  if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start > end || end > input.length)
    throw new RangeError(`The range from ${start} to ${end} is not in the input.`);
  indexOfRun(run);
  run.input = typeof input === "string" ? input.slice(0, end) : input.upTo(end);
  return valueOrThrow(outcomeOfRun<Value>(run, start));
}

export function seekPattern(pattern: RegExp): (input: string, from: number) => number {
  return (input, from) => {
    pattern.lastIndex = from;
    return pattern.exec(input)?.index ?? input.length;
  };
}

/** `members` is a `memberTable`. */
export function seekMember(members: Uint8Array): (input: AnyInput, from: number) => number {
  return (input, from) => {
    let at = from;
    while (at < input.length && members[input.charCodeAt(at) + 1] !== 1) at++;
    return at;
  };
}

export function* matchesWith<Value>(
  engine: Engine,
  input: AnyInput,
  options: BaseOptions | undefined,
): Generator<SearchMatch<Value>, void> {
  const run = newRun(engine, input, options);
  const [{ seek, skip }, index] = [startPointOf(run), indexOfRun(run)];
  for (let at = 0; at < input.length;) {
    at = seek!(input, at);
    if (at === input.length) break;
    const found = matchWith<Value>(engine, input, options, at, index);
    if (found && found.end > Math.max(at, found.start)) {
      at = found.end;
      yield found;
    } else {
      const skipped = skip ? engine.execute(newRun(engine, input, options, index), skip, at) : 0;
      at = Math.max(skipped, nextCharacter(input, at));
    }
  }
  forgetLastMatch();
}

export function replaceWith<Value>(
  engine: Engine,
  input: string,
  replacer: (value: Value, span: { start: number; end: number }) => string,
  options: BaseOptions | undefined,
): string {
  let result = "";
  let copied = 0;
  for (const { value, start, end } of matchesWith<Value>(engine, input, options)) {
    result += input.slice(copied, start) + replacer(value, { start, end });
    copied = end;
  }
  return result + input.slice(copied);
}
