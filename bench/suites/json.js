/** One JSON grammar, compiled by fex and by Peggy, against a hand-written parser. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { runContest } from "../harness/contest.js";
import { fexAndPeggy, inProject, JSON_GRAMMAR } from "../harness/parsers.js";
import { geometricMean } from "../harness/race.js";
import { MB } from "../harness/units.js";
import { JSON_DOCUMENTS } from "../inputs/json.js";
import * as byHand from "../peers/json-by-hand.js";

/** The last is in Japanese, which V8 stores in two bytes a character. */
const REAL_FILES = [
  "package-lock.json",
  "node_modules/webpack/schemas/WebpackOptions.json",
  "node_modules/typescript/lib/ja/diagnosticMessages.generated.json",
];

export async function contests(size = MB) {
  const parsers = { ...(await fexAndPeggy(JSON_GRAMMAR)), "hand-written": byHand.parse };
  return [
    ...Object.entries(JSON_DOCUMENTS).map(([name, make]) => ({ name, input: make(size), kind: "generated documents" })),
    ...REAL_FILES.map((path) => ({
      name: basename(path),
      input: readFileSync(inProject(path), "utf8"),
      kind: "real files",
    })),
  ].map((contest) => ({ ...contest, parsers }));
}

export async function measure() {
  const results = (await contests()).map((contest) => ({ kind: contest.kind, speeds: runContest(contest) }));
  return [...new Set(results.map(({ kind }) => kind))].flatMap((kind) => {
    const ofKind = results.filter((result) => result.kind === kind);
    const against = (peer) => ({
      work: `JSON, ${ofKind.length} ${kind}`,
      quantity: "speed",
      against: peer,
      ratio: geometricMean(ofKind.map(({ speeds }) => speeds.fex / speeds[peer])),
    });
    return [{ ...against("hand-written"), atLeast: 0.8 }, against("Peggy")];
  });
}
