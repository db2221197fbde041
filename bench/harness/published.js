/** Contests between the two compilers on the published Peggy grammars. */
import { PUBLISHED } from "../inputs/published.js";
import { runContest } from "./contest.js";
import { fexAndPeggy, grammarAt } from "./parsers.js";
import { median } from "./race.js";

/** For each grammar: its `name`, both `parsers`, and `make`, which gives its share of about that many characters. */
export function publishedGrammars() {
  return Promise.all(
    PUBLISHED.map(async ({ path, input, share = 1, cache }) => {
      const grammar = grammarAt(path, { cache });
      const name = `\`${grammar.filename}${cache ? " --cache" : ""}\``;
      return { name, make: (size) => input(size * share), parsers: await fexAndPeggy(grammar) };
    }),
  );
}

/** Runs the contests, and gives the figures for the median and the worst speed, with these two targets. */
export function medianAndWorst(contests, work, [leastMedian, leastWorst]) {
  const figures = contests.map((contest) => {
    const { fex, Peggy } = runContest(contest);
    return { work: contest.name, quantity: "speed", against: "Peggy", ratio: fex / Peggy };
  });
  const ratio = median(figures.map((figure) => figure.ratio));
  const [slowest] = figures.toSorted((a, b) => a.ratio - b.ratio);
  return [
    { ...slowest, work, ratio, atLeast: leastMedian },
    { ...slowest, work: `The worst of them, ${slowest.work}`, atLeast: leastWorst },
  ];
}
