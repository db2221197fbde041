/** Blocks that recover by line, with the other features in their statements. */
import { expect, test } from "vitest";
import { readGrammar, referenceParse } from "../reference/index.js";
import { findFault } from "./compare.js";
import { FEX_FEATURES, generateBlocks } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { oracleJudge } from "./oracle-judge.js";
import { buildsFor } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

// Other blocks, and other skip rules, would let text follow a block.
const FEATURES = FEX_FEATURES.filter((feature) => !["indentation", "imports", "extends"].includes(feature));

test("no line ends the parse, and each error is the reference evaluator's", { timeout: TIMEOUT }, async () => {
  const tally = { recovered: 0, all: 0 };
  const judge = oracleJudge((grammar, input, options) => {
    const verdict = referenceParse(grammar, input, options, { blocksEndLines: true });
    tally.all++;
    if ("value" in verdict && verdict.errors.length > 0) tally.recovered++;
    return verdict;
  });
  await forSeeds(FEATURES.length, (seed) => {
    const random = new Random(seed);
    const files = generateBlocks(random, [FEATURES[seed % FEATURES.length]!, random.pick(FEATURES)]);
    return findFault(
      judge,
      files,
      inputsFor(readGrammar(files), random, 40),
      buildsFor(seed).slice(0, 1).concat({ by: "js" }),
    );
  });
  if (tally.all > 500) expect(tally.recovered / tally.all).toBeGreaterThan(0.3);
});
