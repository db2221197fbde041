/** What it costs to start a parse. */
import { runContest } from "../harness/contest.js";
import { fexAndPeggy, JSON_GRAMMAR } from "../harness/parsers.js";

const INPUT = '{"id":417,"tags":["new",true]}';

export async function contests() {
  return [{ name: "JSON", input: INPUT, parsers: await fexAndPeggy(JSON_GRAMMAR) }];
}

export async function measure() {
  const { fex, Peggy } = runContest((await contests())[0], 15);
  const work = `${INPUT.length} bytes of JSON, again and again`;
  return [{ work, quantity: "speed", against: "Peggy", ratio: fex / Peggy, atLeast: 10 }];
}
