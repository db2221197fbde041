/** The TypeScript of a generated grammar passes the strict flags. */
import { test } from "vitest";
import { extrasFor } from "../../src/ir/options.js";
import { strictTypeProblems } from "../support/strict-types.js";
import { grammarFor, KINDS } from "./generate/index.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";
import { describeExample, shrink } from "./shrink.js";

const BATCH = 32;

test("generated parsers pass a strict tsc", { timeout: TIMEOUT }, () =>
  forSeeds(1, async (seed) => {
    const grammars = Array.from({ length: BATCH }, (_, index) => {
      const random = new Random(seed * BATCH + index);
      const kind = KINDS[index % 6] ?? "text";
      const files = grammarFor(seed * BATCH + index, random, kind);
      return { files, options: { with: extrasFor(kind).filter(() => random.chance(0.2)) } };
    });
    const problems = await strictTypeProblems(grammars);
    const index = problems.findIndex((list) => list.length > 0);
    if (index < 0) return undefined;

    const { files, options } = grammars[index]!;
    let problem = problems[index]![0]!;
    const small = await shrink({ files, input: "" }, async (example) => {
      const [again] = (await strictTypeProblems([{ files: example.files, options }]))[0]!;
      const isSameKind = again?.slice(0, 7) === problem.slice(0, 7);
      if (isSameKind) problem = again;
      return isSameKind;
    });
    return `${problem}\nwith: ${options.with.join()}\n${describeExample(small)}`;
  }),
);
