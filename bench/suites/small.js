/** What it costs to start a parse. */
import { runContest } from "../harness/contest.js";
import { fexAndPeggy, JSON_GRAMMAR } from "../harness/parsers.js";
import * as byHand from "../peers/json-by-hand.js";

const INPUT = '{"id":417,"tags":["new",true]}';

export async function contests() {
  const parsers = { ...(await fexAndPeggy(JSON_GRAMMAR)), "hand-written": byHand.parse };
  return [{ name: "JSON", input: INPUT, parsers }];
}

export async function measure() {
  const { fex, Peggy, "hand-written": hand } = runContest((await contests())[0], 15);
  const work = `${INPUT.length} bytes of JSON, again and again`;
  return [
    { work, quantity: "speed", against: "Peggy", ratio: fex / Peggy },
    { work, quantity: "speed", against: "hand-written", ratio: fex / hand, atLeast: 0.8 },
  ];
}
