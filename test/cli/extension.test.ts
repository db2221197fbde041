/** The commands follow a base. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { fails, project, succeeds } from "./project.js";

const FILES = {
  "lib/base.fex": `{{ export type Count = number; export const LIMIT = 3 }}
// All the items.
List = "[" @Item|.., ","| "]"
// One of them.
Item "item" = %nat / "!" { throw new Error("bang") }
#skip Space = " "
`,
  "g.fex": '#extends "./lib/base.fex"\n#override Item = %super / "x" { return LIMIT }\n',
};

test("run starts from the base's rules, and traces them", () => {
  const { fex } = project(FILES);
  expect(fex("run", "g.fex", "-e", "x", "--start", "Item")).toEqual(succeeds("3\n"));
  expect(fex("run", "g.fex", "-e", "[x]", "--trace-rules", "List").stderr).toBe('List 1:1-1:4 matched "[x]"\n');
  expect(fex("run", "g.fex", "-e", "x", "--start", "Lits")).toEqual(fails(2, 'Did you mean "List"?'));
  expect(fex("run", "g.fex", "-e", "[!]").stderr).toContain("lib/base.fex:5:34");
});

test("test runs examples from the base's rules, and counts %super as an alternative", () => {
  const { fex } = project({
    ...FILES,
    "g.examples": "## list\n> [1]\nvalue: [1]\n\n## item\nstart: Item\n> 2\nvalue: 2\n",
  });
  const { status, stdout } = fex("test", "g.fex", "--coverage");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/2 passed\ng\.fex:2:\d+: never matched in Item: "x".*\n.*1 of 2/),
  ]);
});

test("diagram draws the rules that are in force", () => {
  const { fex } = project(FILES);
  const sections = fex("diagram", "g.fex").stdout.split("<section").slice(1);
  expect(sections.map((each) => /id="(\w+)"/.exec(each)![1])).toEqual(["List", "Item", "Space"]);
  expect(sections[1]).toMatch(/item[^]*One of them[^]*%nat[^]*>!<[^]*>x<[^]*Used by <a href="#List"/);
  expect(fex("diagram", "g.fex", "List").stdout).toContain(">Item<");
});

test("check finds a type error in the base that the override causes", () => {
  const { fex } = project({
    "base.fex": "Twice = n:Item { return n * 2 }\nItem = %nat",
    "g.fex": '#extends "./base.fex"\n#override Item = %super / %ident',
  });
  expect(fex("check", "g.fex")).toEqual(fails(1, "base.fex:1:25"));
});

test("a built parser exports what the base does, and maps to its lines", () => {
  const { fex, node, read } = project(FILES);
  expect(fex("build", "g.fex", "-o", "g.mjs", "--source-map")).toEqual(succeeds(""));
  expect(read("g.d.mts")).toMatch(/export \{ type Count, LIMIT \}/);
  const script = 'import { parse, LIMIT } from "./g.mjs"; console.log(LIMIT); parse("[!]")';
  const { stdout, stderr } = node("--enable-source-maps", "--input-type=module", "-e", script);
  expect([stdout, stderr]).toEqual(["3\n", expect.stringContaining("base.fex:5:34")]);
});

test("--watch builds again when the base changes", async () => {
  const { start, read, write, path } = project(FILES);
  start("build", "g.fex", "--watch", "--no-format");
  const built = () => (existsSync(path("g.ts")) ? read("g.ts") : "");
  await expect.poll(built).toContain("bang");
  write("lib/base.fex", FILES["lib/base.fex"].replace("bang", "boom"));
  await expect.poll(built).toContain("boom");
});

test("the grammars of fex are found without being installed, and a missing base is named", () => {
  const { fex } = project({
    "g.fex": '#extends "fex-peg/grammar/examples/jsonc.fex"\n#override Value = %super / "NaN" { return null }',
    "h.fex": '#extends "absent/base.fex"',
  });
  expect(fex("run", "g.fex", "-e", "/**/NaN")).toEqual(succeeds("null\n"));
  for (const command of ["run", "diagram", "build"])
    expect(fex(command, "h.fex")).toEqual(fails(1, "there is no file absent/base.fex, and no package has it."));
});
