/** Each example grammar against itself, on ten times the input. */
import { steepest, timeGrowth } from "../harness/growth.js";
import { buildWithFex, exampleGrammar } from "../harness/parsers.js";
import { MB } from "../harness/units.js";
import { EXAMPLE_INPUTS } from "../inputs/examples.js";

const SIZE = 2 * MB;

export async function measure() {
  const growths = [];
  for (const [name, make] of Object.entries(EXAMPLE_INPUTS)) {
    const { parse } = await buildWithFex(exampleGrammar(name));
    const jobs = [make(SIZE), make(10 * SIZE)].map((input) => () => parse(input));
    growths.push(timeGrowth(`\`${name}.fex\``, jobs));
  }
  const { name, ratio } = steepest(growths);
  const work = `Ten times the input, worst of ${growths.length} examples (${name})`;
  return [{ work, quantity: "time", against: "itself", ratio, atMost: 12 }];
}
