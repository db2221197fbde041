/** A Peggy grammar gives Peggy's values, errors and order of effects. */
import peggy from "peggy";
import { test } from "vitest";
import type { Expectation } from "../../src/runtime/errors/expectation.js";
import type { ParseError } from "../../src/runtime/errors/parse-error.js";
import { readGrammar } from "../reference/index.js";
import { difference, findFault, type Judge } from "./compare.js";
import { featuresFor, generateGrammar, PEGGY_FEATURES, type Feature } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { buildsFor, withCallLimit, withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

interface Outcome {
  value?: unknown;
  error?: ParseError;
  exception?: string;
  log: unknown[];
}

function outcomeOf(parser: { parse(input: string, options: { log: unknown[] }): unknown }, input: string): Outcome {
  const log: unknown[] = [];
  try {
    return { value: withoutHanging(() => parser.parse(input, { log })), log };
  } catch (error) {
    return "location" in (error as object) ? { error: error as ParseError, log } : { exception: String(error), log };
  }
}

/** Peggy merges neighbouring characters into one class, so what is expected is compared character by character. */
function spelledOut(expectation: Expectation): string[] {
  if (expectation.type === "literal") return [`${expectation.text} ${expectation.ignoreCase}`];
  if (expectation.type !== "class") return [JSON.stringify(expectation)];
  const { parts, inverted, ignoreCase } = expectation;
  const characters = parts.flatMap((part) => {
    if (typeof part === "string") return part;
    const [first, last] = part.map((end) => end.codePointAt(0)!) as [number, number];
    return Array.from({ length: last - first + 1 }, (_, step) => String.fromCodePoint(first + step));
  });
  if (inverted) return [`not ${[...new Set(characters)].sort().join("")} ${ignoreCase}`];
  return characters.map((character) => `${character} ${ignoreCase}`);
}

/** A class may have thousands of members, and the same lists come again and again. */
const spellings = new Map<string, string>();

function expectedBy({ expected }: ParseError) {
  const key = JSON.stringify([...new Set([...new Set(expected)].map((each) => JSON.stringify(each)))]);
  if (spellings.size > 500) spellings.clear();
  if (!spellings.has(key)) spellings.set(key, JSON.stringify([...new Set(expected?.flatMap(spelledOut))].sort()));
  return expected && spellings.get(key);
}

function compareErrors(got: ParseError, wanted: ParseError) {
  // With nothing expected, Peggy's sentence is broken.
  const wordingMayDiffer =
    wanted.expected?.length === 0 ||
    [got, wanted].some(({ expected }) => expected?.some(({ type }) => type === "class"));
  return (
    difference("error location", got.location, wanted.location) ??
    difference("error found", got.found, wanted.found) ??
    difference("error expected", expectedBy(got), expectedBy(wanted)) ??
    (wordingMayDiffer ? undefined : difference("error message", got.message, wanted.message))
  );
}

/** Peggy may take exponential time. */
const MOST_CALLS = 100_000;

/** Both compilers refuse an `@` even in a group of its own below an action, unless the group has a label. */
function peggyParser(grammar: string) {
  try {
    return withCallLimit(peggy.generate(grammar, { output: "source" }), /function peg\$parse\w+\(\) \{/g, MOST_CALLS);
  } catch (error) {
    if (String(error).includes("cannot be used with an action")) return undefined;
    throw error;
  }
}

const judge: Judge = ([file]) => {
  const theirs = peggyParser(file!.text);
  if (!theirs) return () => undefined;
  const answers = new Map<string, Outcome>();
  return (parser, input) => {
    if (!answers.has(input)) answers.set(input, outcomeOf(theirs, input));
    const wanted = answers.get(input)!;
    // Peggy took exponential time, or a shrunk grammar has lost a label.
    if (wanted.exception) return undefined;
    const got = outcomeOf(parser, input);
    const summary = ({ value, error, exception }: Outcome) => exception ?? error?.message ?? { value };
    return (
      (got.error && wanted.error
        ? compareErrors(got.error, wanted.error)
        : difference("outcome", summary(got), summary(wanted))) ?? difference("effects", got.log, wanted.log)
    );
  };
};

function agreesWithPeggy(features: readonly Feature[], cache: boolean) {
  return async (seed: number) => {
    const random = new Random(seed);
    const files = generateGrammar(random, featuresFor(seed, random, features), "peggy");
    if (!peggyParser(files[0]!.text)) return undefined;
    const builds = buildsFor(seed).map((build) => ({ ...build, cache }));
    return findFault(judge, files, inputsFor(readGrammar(files), random, 50), builds);
  };
}

test("Peggy grammars agree with Peggy", { timeout: TIMEOUT }, () =>
  forSeeds(30, agreesWithPeggy(PEGGY_FEATURES, false)),
);

// `cache` is the author's word that results may be reused, which code with effects would break.
const REUSABLE = PEGGY_FEATURES.filter((feature) => feature !== "effects" && feature !== "mutation");

test("with cache, they agree with Peggy's uncached parser", { timeout: TIMEOUT }, () =>
  forSeeds(12, agreesWithPeggy(REUSABLE, true)),
);
