/** Searching and streaming give what plain loops over the text give. */
import { test } from "vitest";
import type { Match, Parser } from "../../src/core/parser.js";
import type { InputKind } from "../../src/ir/input.js";
import { kindOf, readGrammar, referenceParse } from "../reference/index.js";
import type { Input } from "../reference/source.js";
import { difference, findFault, type Judge } from "./compare.js";
import { grammarFor, KINDS, type Feature } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { oracleJudge } from "./oracle-judge.js";
import { withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";
import { asInput } from "./units.js";

/** Runs a judge on texts made of several records. */
function onRecords(judge: Judge, kind: InputKind, seed: number, without: Feature[]) {
  const random = new Random(seed);
  const files = grammarFor(seed, random, kind, without);
  const records = inputsFor(readGrammar(files), random, 30);
  const texts = random.several(25, 25, () => random.several(1, 3, () => random.pick(records)).join(""));
  files.find(({ text }) => !text.startsWith("#extends"))!.text += "\n#start NextToken = . / %eof { return null }\n";
  // A lone surrogate has no UTF-8.
  return findFault(
    judge,
    files,
    texts.map((text) => text.replace(/\p{Surrogate}/gu, "")),
    [{ by: "load" }],
  );
}

/** A test for each kind of input. Bytes and tokens get a third of the seeds that text gets. */
function testEachKind(
  title: string,
  runs: number,
  property: (kind: InputKind, seed: number) => Promise<string | undefined>,
) {
  test.for(KINDS)(`${title}, for %s`, { timeout: TIMEOUT }, (kind) =>
    forSeeds(kind === "text" ? runs : runs / 3, (seed) => property(kind, seed)),
  );
}

function attempt<T>(job: () => T): T | string {
  try {
    return withoutHanging(job);
  } catch (error) {
    return String(error);
  }
}

function matchesOneByOne(parser: Parser, input: Input, stepsOverSkips: boolean): Match<unknown>[] {
  const matches = [];
  for (let at = 0; at < input.length;) {
    const match = parser.match(input, { at });
    if (match && match.end > match.start) {
      matches.push(match);
      at = match.end;
      continue;
    }
    const next = stepsOverSkips ? parser.match(input, { at, startRule: "NextToken" }) : null;
    if (next?.value === null) break;
    at = Math.max(next?.start ?? 0, at + (input.codePointAt?.(at) > 0xffff ? 2 : 1));
  }
  return matches;
}

const searching: Judge = (files) => (parser, text) => {
  const input = asInput(text, kindOf(readGrammar(files)));
  // No match starts inside skipped text, but a start rule that may begin under another skip rule, or with a part, has
  // none for certain.
  const mayStartInside = files.length > 1 || /%skipping|%within/.test(files[0]!.text);
  const fault = searchFault(parser, input, true);
  return fault && mayStartInside ? searchFault(parser, input, false) : fault;
};

const searchFault = (parser: Parser, input: Input, stepsOverSkips: boolean) => {
  const parsed = attempt(() => parser.tryParse(input));
  const wanted = attempt(() => matchesOneByOne(parser, input, stepsOverSkips));
  // A shrunk grammar has lost a label.
  if ([parsed, wanted].some((outcome) => /^ReferenceError: v\d/.test(String(outcome)))) return undefined;
  if (typeof parsed === "string" || typeof wanted === "string")
    return { kind: "exception", got: [parsed, wanted], wanted: "none" };
  const replaced = () =>
    difference(
      "replace",
      attempt(() => parser.replace(input, () => "<$&>")),
      wanted.reduceRight((text, { start, end }) => `${text.slice(0, start)}<$&>${text.slice(end)}`, input),
    );
  const whole = parser.match(input);
  return (
    difference(
      "accepts",
      attempt(() => parser.accepts(input)),
      parsed.ok,
    ) ??
    difference(
      "matches",
      attempt(() => [...parser.matches(input)]),
      wanted,
    ) ??
    (typeof input === "string" ? replaced() : undefined) ??
    (parsed.ok ? difference("match", whole?.value, parsed.value) : undefined)
  );
};

testEachKind("search agrees with a match at every place", 25, (kind, seed) =>
  onRecords(searching, kind, seed, ["effects", "raise", "recover", "expect"]),
);

const BEFORE = "a\n(b";

const inRange = oracleJudge((grammar, input, options) =>
  referenceParse(grammar, input, options, { from: BEFORE.length }),
);

/** As a parser whose `tryParse` has the input in the middle of a larger text. */
const ranges: Judge = (files) => {
  const judge = inRange(files);
  const kind = kindOf(readGrammar(files));
  return (parser, input) => {
    const whole = asInput(`${BEFORE}${input}(a`, kind);
    const tryParse = (_, options) => {
      try {
        return {
          ok: true,
          value: parser.parseRange(whole, BEFORE.length, BEFORE.length + input.length, options),
        };
      } catch (error) {
        if (error instanceof parser.ParseError) return { ok: false, errors: error.errors };
        throw error;
      }
    };
    return judge({ tryParse }, BEFORE + input);
  };
};

testEachKind("a range is parsed as the end of the input before it", 12, (kind, seed) =>
  onRecords(ranges, kind, seed, ["recover", "expect", "closures"]),
);

const MAX_RECORDS = 1000;

async function streamed(parser: Parser, chunks: Input[]) {
  const values = [];
  // The per-parse block runs for each attempt.
  const log = Object.defineProperty([], "push", {
    value: (entry) => (entry === "start" ? log.length : Array.prototype.push.call(log, entry)),
  });
  try {
    for await (const value of parser.parseEach(chunks, { log })) if (values.push(value) > MAX_RECORDS) return "endless";
    return { values, log };
  } catch (error) {
    if (!(error instanceof parser.SyntaxError)) return String(error);
    return { values, log, message: error.message, start: error.location.start, end: error.location.end };
  }
}

function cut<T extends Input>(whole: T, size: () => number): T[] {
  const chunks = [];
  for (let start = 0, end = size(); start < whole.length; [start, end] = [end, end + size()]) {
    chunks.push(whole.slice(start, end) as T);
  }
  return chunks;
}

const STEERS = /[&!]\{|%same|%near<v|Times<.*, v\d|\bn\d*:/;

const streaming: Judge = (files) => async (parser, text) => {
  const input = asInput(text, kindOf(readGrammar(files)));
  const source = files.map(({ text }) => text).join("");
  if (/log\.push/.test(source) && STEERS.test(source)) return undefined;
  const random = new Random(input.length);
  const wanted = await streamed(parser, [input]);
  if (typeof wanted === "string")
    return /^ReferenceError: v\d/.test(wanted) ? undefined : { kind: "stream", got: wanted, wanted: "an end" };
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
  const inTwo = Array.from(input, (_, at) => [input.slice(0, at), input.slice(at)]);
  for (const chunks of [...inTwo, cut(input, () => 1), cut(bytes, () => 1), cut(bytes, () => random.below(6))]) {
    const found = difference("stream", await streamed(parser, chunks), wanted);
    if (found) return { ...found, got: { chunks, gave: found.got } };
  }
  return undefined;
};

// Code that steers the parse may run again when more of a record has come, and so must have no effects. The generated
// closures read `input`, which in a stream is the text at hand.
testEachKind("a stream does not depend on where its chunks are cut", 30, (kind, seed) =>
  onRecords(streaming, kind, seed, seed % 2 ? ["closures", "effects"] : ["closures", "predicates", "counts", "raise"]),
);
