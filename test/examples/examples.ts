import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { load, type Parser } from "../../src/node/index.js";

export const examplesFolder = fileURLToPath(new URL("../../grammar/examples/", import.meta.url));

const loaded = new Map<string, Promise<Parser>>();

export function loadExample(name: string) {
  const filename = `${examplesFolder}${name}.fex`;
  if (!loaded.has(name)) loaded.set(name, load(readFileSync(filename, "utf8"), { filename }));
  return loaded.get(name)!;
}

/** One of the samples, with a few of its tokens dropped, or replaced or preceded by another token or a `stranger`. */
export function mutantsOf(samples: string[], strangers: string[]) {
  const tokenized = samples.map((sample) => sample.match(/\w+|[^]/gu) ?? []);
  const token = fc.oneof(fc.constant(""), fc.constantFrom(...tokenized.flat()), fc.constantFrom(...strangers));
  const edit = fc.record({ at: fc.noBias(fc.nat()), removed: fc.nat(1), inserted: fc.noBias(token) });
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  return fc.tuple(fc.noBias(fc.constantFrom(...tokenized)), edits).map(([original, changes]) => {
    const tokens = [...original];
    for (const { at, removed, inserted } of changes) tokens.splice(at % (tokens.length + 1), removed, inserted);
    return tokens.join("");
  });
}

/** The same thousand runs each time. `FEX_SEED` and `FEX_RUNS` ask for others. */
export const seeded = { seed: Number(process.env.FEX_SEED ?? 1), numRuns: Number(process.env.FEX_RUNS ?? 1000) };
