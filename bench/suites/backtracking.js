/** Time and memory of backtracking grammars, on input that is nested ten times as deep. */
import { memoryGrowth, steepest, timeGrowth } from "../harness/growth.js";
import { buildWithFex, errorOf } from "../harness/parsers.js";
import { BACKTRACKING, nestedInputs } from "../inputs/backtracking.js";

const DEPTH = 80;

/** Linear growth gives 10, or up to 16 where a table doubles its capacity. Quadratic growth gives 100. */
const LINEAR = 20;

export async function measure() {
  const [times, memories] = [[], []];
  for (const grammar of BACKTRACKING) {
    const { parse } = await buildWithFex(grammar);
    const sizes = [DEPTH, 10 * DEPTH].map((depth) => nestedInputs(grammar, depth));
    const jobsByOutcome = {
      accepted: sizes.map((inputs) => () => parse(inputs.accepted)),
      rejected: sizes.map((inputs) => () => rejection(parse, inputs.unclosed)),
    };
    for (const [outcome, jobs] of Object.entries(jobsByOutcome)) {
      times.push({ outcome, ...timeGrowth(`${grammar.name}, ${outcome}`, jobs) });
      memories.push({ outcome, ...memoryGrowth(`${grammar.name}, ${outcome}`, jobs) });
    }
  }
  return ["accepted", "rejected"].flatMap((outcome) =>
    Object.entries({ time: times, memory: memories }).map(([quantity, growths]) => ({
      work: `Ten times the nesting, worst of ${BACKTRACKING.length} grammars, ${outcome}`,
      quantity,
      against: "itself",
      ratio: steepest(growths.filter((growth) => growth.outcome === outcome)).ratio,
      atMost: LINEAR,
    })),
  );
}

/** Running out of stack is a rejection too, but a quick one that would flatter the figure. */
function rejection(parse, input) {
  const error = errorOf(parse, input);
  if (error.message.includes("nested too deeply")) throw error;
  return error;
}
