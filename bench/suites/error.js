/** How soon an error is reported. fex reads the input twice for that, the second time to explain the failure. */
import { execFileSync } from "node:child_process";
import { runContest } from "../harness/contest.js";
import { steepest, timeGrowth } from "../harness/growth.js";
import { buildWithFex, errorOf, fexAndPeggy, inProject } from "../harness/parsers.js";
import { medianAndWorst, publishedGrammars } from "../harness/published.js";
import { duration, KB, MB } from "../harness/units.js";
import { FAULTY } from "../inputs/faulty.js";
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

export async function contests(size = 50 * KB) {
  return (await publishedGrammars()).flatMap(({ name, make, parsers }) =>
    Object.entries({ long: make(size), short: make(1).slice(0, SHORT) }).map(([length, text]) => {
      return { name, length, input: asRead(text + STRAY), parsers: reportingBoth(parsers) };
    }),
  );
}

function againstPeggy(all, length, atLeast) {
  const chosen = all.filter((contest) => contest.length === length);
  return medianAndWorst(chosen, `An error in ${length} input, median of ${chosen.length} Peggy grammars`, [atLeast, 1]);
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
