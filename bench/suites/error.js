/** The worst case for errors: fex reads the whole input twice, the second time to explain the failure. */
import { runContest } from "../harness/contest.js";
import { errorOf, fexAndPeggy, JSON_GRAMMAR } from "../harness/parsers.js";
import { MB } from "../harness/units.js";
import { JSON_DOCUMENTS } from "../inputs/json.js";
import { asRead } from "../inputs/random.js";

const reporting = (parse) => (input) => {
  const { message, location } = errorOf(parse, input);
  return { message, start: location.start };
};

export async function contests(size = MB) {
  const { fex, Peggy } = await fexAndPeggy(JSON_GRAMMAR);
  const input = asRead(`${JSON_DOCUMENTS.records(size).slice(0, -1)}}`);
  return [{ name: "a wrong last bracket", input, parsers: { fex: reporting(fex), Peggy: reporting(Peggy) } }];
}

export async function measure() {
  const { fex, Peggy } = runContest((await contests())[0]);
  const work = "An error at the end of 1 MB of JSON";
  return [{ work, quantity: "time", against: "Peggy", ratio: Peggy / fex, atMost: 1.5 }];
}
