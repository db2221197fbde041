/** How soon an error is reported. fex reads the input twice for that, the second time to explain the failure. */
import { execFileSync } from "node:child_process";
import { runContest } from "../harness/contest.js";
import { steepest, timeGrowth } from "../harness/growth.js";
import { buildWithFex, errorOf, fexAndPeggy, grammarAt, inProject } from "../harness/parsers.js";
import { median } from "../harness/race.js";
import { duration, KB, MB } from "../harness/units.js";
import { FAULTY } from "../inputs/faulty.js";
import { PUBLISHED } from "../inputs/published.js";
import { asRead } from "../inputs/random.js";

const SHORT = 60;
const HEAP_MB = 256;

/** A character that none of the grammars takes outside a string or a comment. */
const STRAY = "\u0001(";

/** Peggy merges characters into classes, so the messages may differ in what they list. */
const reporting = (parse) => (input) => {
  const { message, location } = errorOf(parse, input);
  return { found: message.slice(message.lastIndexOf(" but ")), start: location.start };
};

const reportingBoth = ({ fex, Peggy }) => ({ fex: reporting(fex), Peggy: reporting(Peggy) });

const published = () =>
  Promise.all(
    PUBLISHED.map(async ({ path, input, share = 1, cache }) => {
      const grammar = grammarAt(path, { cache });
      const name = `\`${grammar.filename}${cache ? " --cache" : ""}\``;
      return { name, make: (size) => input(size * share), parsers: reportingBoth(await fexAndPeggy(grammar)) };
    }),
  );

export async function contests(size = 50 * KB) {
  return (await published()).flatMap(({ name, make, parsers }) => [
    { name, length: "long", input: asRead(make(size) + STRAY), parsers },
    { name, length: "short", input: asRead(make(1).slice(0, SHORT) + STRAY), parsers },
  ]);
}

function againstPeggy(all, length, atLeast) {
  const figures = all
    .filter((contest) => contest.length === length)
    .map((contest) => {
      const { fex, Peggy } = runContest(contest);
      return { work: contest.name, quantity: "speed", against: "Peggy", ratio: fex / Peggy };
    });
  const ratio = median(figures.map((figure) => figure.ratio));
  const [slowest] = figures.toSorted((a, b) => a.ratio - b.ratio);
  return [
    { ...slowest, work: `An error in ${length} input, median of ${figures.length} Peggy grammars`, ratio, atLeast },
    { ...slowest, work: `The worst of them, ${slowest.work}`, atLeast: 1 },
  ];
}

/** Throws if the heap is too small. */
function reportInSmallHeap(parser, name, size) {
  const script = inProject("bench/harness/report-error.js");
  const time = execFileSync(process.execPath, [`--max-old-space-size=${HEAP_MB}`, script, parser.path, name, size]);
  console.log(`  ${name}, in a heap of ${HEAP_MB} MB: ${duration(Number(time))}`);
}

async function faultyFigures() {
  const growths = [];
  for (const [name, { grammar, input, size }] of Object.entries(FAULTY)) {
    const parser = await buildWithFex(grammar);
    reportInSmallHeap(parser, name, size);
    const jobs = [input(size / 10), input(size)].map((text) => () => errorOf(parser.parse, text));
    growths.push(timeGrowth(name, jobs));
  }
  const { name, ratio } = steepest(growths);
  const work = `Ten times the input before an error, worst of ${growths.length} (${name})`;

  const { grammar, input } = FAULTY["an unclosed comment"];
  const parsers = reportingBoth(await fexAndPeggy(grammar));
  const { fex, Peggy } = runContest({ name: "an unclosed comment", input: input(MB), parsers });
  return [
    { work, quantity: "time", against: "itself", ratio, atMost: 15 },
    { work: "A comment of 1 MB without its end", quantity: "speed", against: "Peggy", ratio: fex / Peggy, atLeast: 1 },
  ];
}

export async function measure() {
  const all = await contests();
  return [...againstPeggy(all, "long", 2), ...againstPeggy(all, "short", 1.5), ...(await faultyFigures())];
}
