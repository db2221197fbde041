/** Published Peggy grammars, compiled unchanged by both compilers. */
import { medianAndWorst, publishedGrammars } from "../harness/published.js";
import { KB } from "../harness/units.js";

export async function contests(size = 50 * KB) {
  return (await publishedGrammars()).map(({ name, make, parsers }) => ({ name, input: make(size), parsers }));
}

export async function measure() {
  const all = await contests();
  return medianAndWorst(all, `Published Peggy grammars, median of ${all.length}`, [8, 1.5]);
}
