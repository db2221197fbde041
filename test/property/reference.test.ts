/** Compiled parsers give the reference evaluator's values, errors and order of effects. */
import { expect, test } from "vitest";
import { readGrammar, referenceParse } from "../reference/index.js";
import { findFault } from "./compare.js";
import { featuresFor, FEX_FEATURES, generateGrammar } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { oracleJudge } from "./oracle-judge.js";
import { buildsFor } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

const tally = { accepted: 0, rejectedInside: 0, nested: 0, all: 0 };

/** A line, and a later one that is indented deeper still. */
const NESTED_LINES = /[\r\n]([ \t]+)\S.*[\r\n]\1[ \t]+\S/s;

const judge = oracleJudge((grammar, input, options) => {
  const verdict = referenceParse(grammar, input, options);
  tally.all++;
  if ("value" in verdict) tally.accepted++;
  else if (verdict.error.start > 1) tally.rejectedInside++;
  if ("value" in verdict && NESTED_LINES.test(input)) tally.nested++;
  return verdict;
});

test("compiled parsers agree with the reference evaluator", { timeout: TIMEOUT }, async () => {
  await forSeeds(90, (seed) => {
    const random = new Random(seed);
    const files = generateGrammar(random, featuresFor(seed, random, FEX_FEATURES), "fex");
    return findFault(judge, files, inputsFor(readGrammar(files), random, 50), buildsFor(seed));
  });
  // Inputs that all fail at once would test little. A few seeds are too few to tell.
  if (tally.all > 1000) expect(Math.min(tally.accepted, tally.rejectedInside) / tally.all).toBeGreaterThan(0.15);
  if (tally.all > 4000) expect(tally.nested / tally.all).toBeGreaterThan(0.002);
});
