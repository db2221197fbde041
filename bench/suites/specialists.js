/** Two grammars against the fastest parsers that were written for just their languages. */
import { readFileSync } from "node:fs";
import * as acorn from "acorn";
import { inferSchema, initParser } from "udsv";
import { runContest } from "../harness/contest.js";
import { buildWithFex, exampleGrammar, grammarAt, inProject } from "../harness/parsers.js";
import { geometricMean } from "../harness/race.js";
import { MB } from "../harness/units.js";
import { CSV_TABLES } from "../inputs/csv.js";
import { JAVASCRIPT_GRAMMAR } from "../inputs/published.js";
import { commonTree } from "../peers/javascript-tree.js";

const SCRIPT = "node_modules/luaparse/luaparse.js";

async function csvContests(size) {
  const { parse } = await buildWithFex(exampleGrammar("csv"));
  return Object.entries(CSV_TABLES).map(([kind, make]) => {
    const input = make(size);
    const { stringArrs } = initParser(inferSchema(input, { header: () => [] }));
    return { name: `\`csv.fex\`, ${kind} fields`, input, parsers: { fex: parse, uDSV: (text) => stringArrs(text) } };
  });
}

async function scriptContest() {
  const { parse } = await buildWithFex(grammarAt(JAVASCRIPT_GRAMMAR));
  return {
    name: "`javascript.pegjs` on `luaparse.js`",
    input: readFileSync(inProject(SCRIPT), "utf8"),
    parsers: { fex: parse, acorn: (text) => acorn.parse(text, { ecmaVersion: 5 }) },
    normalize: { fex: commonTree, acorn: commonTree },
  };
}

export async function contests(size = MB) {
  return [...(await csvContests(size)), await scriptContest()];
}

function figureOf(contest) {
  const { fex, ...others } = runContest(contest, 15);
  const [[peer, speed]] = Object.entries(others);
  return { work: contest.name, quantity: "speed", against: peer, ratio: fex / speed };
}

export async function measure() {
  const tables = (await csvContests(MB)).map(figureOf);
  const ratio = geometricMean(tables.map((figure) => figure.ratio));
  return [
    ...tables,
    { ...tables[0], work: `\`csv.fex\`, geometric mean of those ${tables.length}`, ratio, atLeast: 0.7 },
    { ...figureOf(await scriptContest()), atLeast: 0.7 },
  ];
}
