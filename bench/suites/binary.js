/** `msgpack.fex` against the MessagePack project's own decoder. */
import { decode, encode } from "@msgpack/msgpack";
import { runContest } from "../harness/contest.js";
import { buildWithFex, exampleGrammar } from "../harness/parsers.js";
import { MB } from "../harness/units.js";
import { PACKED_DOCUMENTS } from "../inputs/msgpack.js";

export async function contests(size = MB) {
  const parsers = { fex: (await buildWithFex(exampleGrammar("msgpack"))).parse, "@msgpack/msgpack": decode };
  return [
    ...Object.entries(PACKED_DOCUMENTS).map(([name, make]) => ({ name, input: make(size) })),
    { name: "one short message", input: encode({ id: 7, method: "move", params: [1.5, -2, "left"] }) },
  ].map(({ name, input }) => ({ name: `\`msgpack.fex\`, ${name}`, input, parsers }));
}

export async function measure() {
  return (await contests()).map((contest) => {
    const { fex, ...others } = runContest(contest, 15);
    const [[peer, speed]] = Object.entries(others);
    return { work: contest.name, quantity: "speed", against: peer, ratio: fex / speed, atLeast: 0.8 };
  });
}
