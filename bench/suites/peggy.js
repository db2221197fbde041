/** Published Peggy grammars, compiled unchanged by both compilers. */
import { runContest } from "../harness/contest.js";
import { fexAndPeggy, grammarAt } from "../harness/parsers.js";
import { median } from "../harness/race.js";
import { KB } from "../harness/units.js";
import { PUBLISHED } from "../inputs/published.js";

export function contests(size = 50 * KB) {
  return Promise.all(
    PUBLISHED.map(async ({ path, input, share = 1, cache }) => {
      const grammar = grammarAt(path, { cache });
      const name = `\`${grammar.filename}${cache ? " --cache" : ""}\``;
      return { name, input: input(size * share), parsers: await fexAndPeggy(grammar) };
    }),
  );
}

export async function measure() {
  const figures = (await contests()).map((contest) => {
    const { fex, Peggy } = runContest(contest);
    return { work: contest.name, quantity: "speed", against: "Peggy", ratio: fex / Peggy };
  });
  const ratio = median(figures.map((figure) => figure.ratio));
  const [slowest] = figures.toSorted((a, b) => a.ratio - b.ratio);
  return [
    { ...slowest, work: `Published Peggy grammars, median of ${figures.length}`, ratio, atLeast: 8 },
    { ...slowest, work: `The worst of them, ${slowest.work}`, atLeast: 1.5 },
  ];
}
