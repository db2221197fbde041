/** The peak memory of a process that reads a large JSON file and parses it. */
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { buildWithFex, inProject, JSON_GRAMMAR, outputPath } from "../harness/parsers.js";
import { median } from "../harness/race.js";
import { bytes, MB } from "../harness/units.js";
import { JSON_DOCUMENTS } from "../inputs/json.js";

const [SIZE, ROUNDS] = [50 * MB, 3];

const parseInChild = (parser, input) =>
  JSON.parse(execFileSync(process.execPath, [inProject("bench/harness/peak-memory.js"), parser, input]));

export async function measure() {
  const parsers = [(await buildWithFex(JSON_GRAMMAR)).path, inProject("bench/peers/json-by-hand.js")];
  const input = outputPath("large.json");
  writeFileSync(input, JSON_DOCUMENTS.records(SIZE));
  const rounds = Array.from({ length: ROUNDS }, () => parsers.map((parser) => parseInChild(parser, input)));
  rmSync(input);
  if (new Set(rounds.flat().map(({ digest }) => digest)).size > 1) throw new Error("fex and hand-written disagree.");

  const [fex, byHand] = parsers.map((_, i) => median(rounds.map((round) => round[i].peak)));
  const work = `${bytes(SIZE)} of JSON`;
  console.log(`  ${work}: fex ${bytes(fex)}, hand-written ${bytes(byHand)}`);
  return [{ work, quantity: "peak memory", against: "hand-written", ratio: fex / byHand, atMost: 1.25 }];
}
