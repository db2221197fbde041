import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../../src/node/index.js";
import { project } from "../cli/project.js";
import { strictTypeProblems } from "../support/strict-types.js";
import { examplesFolder, loadExample } from "./examples.js";

const grammars = readdirSync(examplesFolder)
  .filter((name) => name.endsWith(".fex"))
  .map((name) => ({ name, text: readFileSync(examplesFolder + name, "utf8") }));

test.each(grammars)("$name compiles without a warning", async ({ name, text }) => {
  expect((await compile(text, { filename: examplesFolder + name, format: false })).diagnostics).toEqual([]);
});

test("every example passes its examples file", () => {
  const { status, stdout, stderr } = project().fex("test", ...grammars.map(({ name }) => examplesFolder + name));
  expect([status, stderr, stdout.match(/ passed$/gm)?.length]).toEqual([0, "", grammars.length]);
});

test("every example's parser passes a strict type check, with the types that its users need", async () => {
  const sameTypes: Record<string, [string, string][]> = {
    "calculator.fex": [["Result", "number"]],
    "csv.fex": [['P.Rules["File"]', "string[][]"]],
    "graphql.fex": [['P.Nodes["Field"]["arguments"][0]["kind"]', '"Argument"']],
    "jsonc.fex": [["Result", "P.Json"]],
    "json.fex": [["Result", "P.Json"]],
    "lua.fex": [['P.Nodes["While"]["body"]', "P.Statement[]"]],
    "msgpack.fex": [["Result", "P.Packed"]],
    "outline.fex": [['Result[0]["children"][0]["done"]', "boolean | null"]],
    "query.fex": [['P.Nodes["Ordering"]["direction"]', '"asc" | "desc" | null']],
    "resp.fex": [["Parameters<typeof P.parse>[0]", "Uint8Array"]],
    "toml.fex": [["Result", "P.TomlTable"]],
  };
  const problems = await strictTypeProblems(
    grammars.map((file) => ({
      files: [file, ...grammars],
      options: { with: file.text.includes("#input") ? "stream,search" : "complete,walk,comments" },
      sameTypes: sameTypes[file.name],
    })),
  );
  expect(problems.flat()).toEqual([]);
});

test("csv.fex streams rows", () => {
  const csv = `${examplesFolder}csv.fex`;
  const { stdout } = project().pipe('\uFEFFa;"b\r\nc"\r\n1,5;2', "run", csv, "-", "--each", "--start", "SemicolonRow");
  expect(stdout).toBe('["a","b\\r\\nc"]\n["1,5","2"]\n');
});

test("toml.fex tells the kinds of numbers and dates apart, and leaves prototypes alone", async () => {
  const { parse } = await loadExample("toml");
  expect(parse("n = [-0, -0.0, 9007199254740991, -9007199254740992, 0x7fffffffffffffff]")).toEqual({
    n: [0, -0, 2 ** 53 - 1, -(2n ** 53n), 2n ** 63n - 1n],
  });
  const { d } = parse("d = [0000-02-29T00:00:00Z, 2000-01-01 00:00:00, 2000-01-01 , 00:00:00]");
  expect(d.map(({ kind }) => kind)).toEqual(["offset-date-time", "local-date-time", "local-date", "local-time"]);
  expect(JSON.stringify(parse("__proto__.a = 1\n[constructor.prototype]\nb = 2"))).toBe(
    '{"__proto__":{"a":1},"constructor":{"prototype":{"b":2}}}',
  );
});

test("lua.fex keeps the statements around faulty ones", async () => {
  const { tryParse } = await loadExample("lua");
  const { value } = tryParse("x = = 1 -- a\nif a then friend( elseif b then ?; g() else return 1 + end ? local y");
  const types = (block) => block.map(({ type }) => type);
  expect(types(value.body)).toEqual(["Error", "If", "Error", "Local"]);
  expect(value.body[1].clauses.map(({ body }) => types(body))).toEqual([["Error"], ["Error", "Call"], ["Error"]]);
});

test("query.fex completes keywords, and names from the schema", async () => {
  const { complete } = await loadExample("query");
  const offers = (text: string) =>
    complete(text, { schema: { users: ["name", "age"], posts: ["author"] } }).map(({ text, tag }) => [text, tag]);
  expect(offers("select a").slice(0, 3)).toEqual([
    ["age", "column"],
    ["author", "column"],
    ["avg", "function"],
  ]);
  expect(offers("select age from ")).toContainEqual(["posts", "table"]);
  expect(offers("select age from users wh").map(([text]) => text)).toEqual(["where"]);
});
