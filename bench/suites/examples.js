/** The example grammars against the hand-written libraries for their languages. */
import { readFileSync } from "node:fs";
import * as graphql from "graphql";
import * as jsoncParser from "jsonc-parser";
import luaparse from "luaparse";
import Papa from "papaparse";
import * as smolToml from "smol-toml";
import { runContest } from "../harness/contest.js";
import { buildWithFex, exampleGrammar, inProject } from "../harness/parsers.js";
import { MB } from "../harness/units.js";
import { EXAMPLE_INPUTS, unquotedCsv } from "../inputs/examples.js";
import { fromFex, fromLuaparse } from "../peers/lua-tree.js";

/** Each side has its own class for dates. */
const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** Like `lua.fex`: offsets on every node, strings decoded, and no comments. */
const LUA_OPTIONS = { luaVersion: "5.3", ranges: true, encodingMode: "pseudo-latin1", comments: false };

const SCHEMA = "node_modules/@octokit/graphql-schema/schema.graphql";

/** GitHub's schema: all of it, or else the definitions that start within `size`. */
function schemaOf(size) {
  const text = readFileSync(inProject(SCHEMA), "utf8");
  return size < MB ? text.slice(0, text.indexOf("\n}\n", size) + 3) : text;
}

export async function contests(size = MB) {
  const example = async (name) => (await buildWithFex(exampleGrammar(name))).parse;
  const csv = {
    fex: await example("csv"),
    papaparse: (text) => Papa.parse(text, { delimiter: ",", newline: "\n" }).data,
  };
  const documents = { fex: await example("graphql"), graphql: (text) => graphql.parse(text, { noLocation: true }) };
  return [
    { name: "`csv.fex`", input: EXAMPLE_INPUTS.csv(size), parsers: csv },
    { name: "`csv.fex`, no quoted field", input: unquotedCsv(size), parsers: csv },
    {
      name: "`toml.fex`",
      input: EXAMPLE_INPUTS.toml(size / 2),
      parsers: { fex: await example("toml"), "smol-toml": smolToml.parse },
      normalize: { fex: throughJson, "smol-toml": throughJson },
    },
    {
      name: "`lua.fex`",
      input: EXAMPLE_INPUTS.lua(size / 4),
      parsers: { fex: await example("lua"), luaparse: (text) => luaparse.parse(text, LUA_OPTIONS) },
      normalize: { fex: fromFex, luaparse: fromLuaparse },
    },
    { name: "`graphql.fex`, GitHub's schema", input: schemaOf(size), parsers: documents },
    { name: "`graphql.fex`, queries", input: EXAMPLE_INPUTS.graphql(size / 2), parsers: documents },
    {
      name: "`jsonc.fex`",
      input: EXAMPLE_INPUTS.jsonc(size / 2),
      parsers: {
        fex: await example("jsonc"),
        "jsonc-parser": (text) => jsoncParser.parse(text, [], { allowTrailingComma: true }),
      },
    },
  ];
}

export async function measure() {
  return (await contests()).map((contest) => {
    const { fex, ...others } = runContest(contest, 15);
    const [[peer, speed]] = Object.entries(others);
    return { work: contest.name, quantity: "speed", against: peer, ratio: fex / speed, atLeast: 0.8 };
  });
}
