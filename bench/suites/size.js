/** The size of a parser as a browser downloads it. */
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { buildWithFex, buildWithPeggy, grammarAt } from "../harness/parsers.js";
import { median } from "../harness/race.js";
import { bytes } from "../harness/units.js";
import { JAVASCRIPT_GRAMMAR, PUBLISHED } from "../inputs/published.js";

const shippedSize = ({ code }) =>
  gzipSync(transformSync(code, { minify: true, format: "esm" }).code, { level: 9 }).length;

export async function measure() {
  const figures = new Map();
  for (const path of new Set(PUBLISHED.map((entry) => entry.path))) {
    const grammar = grammarAt(path);
    const [fex, peggy] = [await buildWithFex(grammar), await buildWithPeggy(grammar)].map(shippedSize);
    console.log(`  ${grammar.filename}: fex ${bytes(fex)}, Peggy ${bytes(peggy)}`);
    figures.set(path, { work: `\`${grammar.filename}\``, quantity: "size", against: "Peggy", ratio: fex / peggy });
  }
  const all = [...figures.values()].sort((a, b) => b.ratio - a.ratio);
  const script = figures.get(JAVASCRIPT_GRAMMAR);
  return [
    { ...script, work: `The parser for ${script.work}, minified and gzipped`, atMost: 1 },
    {
      ...script,
      work: `The same, median of ${all.length} Peggy grammars`,
      ratio: median(all.map(({ ratio }) => ratio)),
    },
    { ...all[0], work: `The worst of them, ${all[0].work}`, atMost: 1.4 },
  ];
}
