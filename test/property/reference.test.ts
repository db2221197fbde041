/** Compiled parsers give the reference evaluator's values, errors and order of effects. */
import { expect, test } from "vitest";
import { readGrammar, referenceParse } from "../reference/index.js";
import { findFault } from "./compare.js";
import { grammarFor } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { oracleJudge } from "./oracle-judge.js";
import { buildsFor } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

/** A line, and a later one that is indented deeper still. */
const NESTED_LINES = /[\r\n]([ \t]+)\S.*[\r\n]\1[ \t]+\S/s;

test.for([
  ["text", 90],
  ["bytes", 30],
  ["tokens", 20],
])("parsers for %s agree with the reference evaluator", { timeout: TIMEOUT }, async ([kind, runs]) => {
  const tally = { accepted: 0, rejectedInside: 0, nested: 0, all: 0 };
  const judge = oracleJudge((grammar, input, options) => {
    const verdict = referenceParse(grammar, input, options);
    tally.all++;
    if ("value" in verdict) tally.accepted++;
    else if (verdict.error.start > 1) tally.rejectedInside++;
    if ("value" in verdict && kind === "text" && NESTED_LINES.test(input)) tally.nested++;
    return verdict;
  });
  await forSeeds(runs, (seed) => {
    const random = new Random(seed);
    const files = grammarFor(seed, random, kind);
    return findFault(judge, files, inputsFor(readGrammar(files), random, 50), buildsFor(seed));
  });
  // Inputs that all fail at once would test little. A few seeds are too few to tell.
  if (tally.all > 700) expect(Math.min(tally.accepted, tally.rejectedInside) / tally.all).toBeGreaterThan(0.15);
  if (tally.all > 4000 && kind === "text") expect(tally.nested / tally.all).toBeGreaterThan(0.002);
});
