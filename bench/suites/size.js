/** The size of a parser as a browser downloads it. */
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { buildWithFex, buildWithPeggy, grammarAt } from "../harness/parsers.js";
import { bytes } from "../harness/units.js";
import { JAVASCRIPT_GRAMMAR } from "../inputs/published.js";

const TARGETS = { "bench/json.peggy": 1.5, [JAVASCRIPT_GRAMMAR]: 1 };

const shippedSize = ({ code }) =>
  gzipSync(transformSync(code, { minify: true, format: "esm" }).code, { level: 9 }).length;

export async function measure() {
  const figures = [];
  for (const [path, atMost] of Object.entries(TARGETS)) {
    const grammar = grammarAt(path);
    const [fex, peggy] = [await buildWithFex(grammar), await buildWithPeggy(grammar)].map(shippedSize);
    console.log(`  ${grammar.filename}: fex ${bytes(fex)}, Peggy ${bytes(peggy)}`);
    const work = `The parser for \`${grammar.filename}\`, minified and gzipped`;
    figures.push({ work, quantity: "size", against: "Peggy", ratio: fex / peggy, atMost });
  }
  return figures;
}
