/** JSON with other parsing libraries, on a document that is small enough for the slowest. */
import { runContest } from "../harness/contest.js";
import { fexAndPeggy, JSON_GRAMMAR } from "../harness/parsers.js";
import { bytes, KB } from "../harness/units.js";
import { JSON_DOCUMENTS } from "../inputs/json.js";
import * as byHand from "../peers/json-by-hand.js";
import * as chevrotain from "../peers/json-chevrotain.js";
import * as ohm from "../peers/json-ohm.js";
import * as parsimmon from "../peers/json-parsimmon.js";

const SIZE = 100 * KB;

/** Ohm has a contest of its own, because collecting its garbage would slow all the others. */
export async function contests(size = SIZE) {
  const { fex, Peggy } = await fexAndPeggy(JSON_GRAMMAR);
  const input = JSON_DOCUMENTS.records(size);
  const peers = {
    "JSON.parse": JSON.parse,
    "hand-written": byHand.parse,
    Peggy,
    Chevrotain: chevrotain.parse,
    Parsimmon: parsimmon.parse,
  };
  return [peers, { Ohm: ohm.parse }].map((others) => ({ name: "records", input, parsers: { fex, ...others } }));
}

export async function measure() {
  const [main, withOhm] = await contests();
  const speeds = { ...runContest(main), Ohm: runContest(withOhm, 3).Ohm };
  const work = `JSON, ${bytes(SIZE)} of records`;
  const figures = ["JSON.parse", "Chevrotain", "Parsimmon", "Ohm"].map((peer) => ({
    work,
    quantity: "speed",
    against: peer,
    ratio: speeds.fex / speeds[peer],
  }));
  return [{ ...figures[0], chart: { title: work, speeds } }, ...figures.slice(1)];
}
