import { describe, expect, test } from "vitest";
import { load } from "../../src/node/index.js";
import { startLoading } from "../../src/core/load.js";
import { nodeHost } from "../../src/node/host.js";
import { placeOfThrow } from "../../src/node/modules/script.js";
import { brief, diagnosticsOf, project } from "./project.js";

function loadIn(files: Record<string, string>, grammar: string, name = "g/a.fex") {
  return load(grammar, { filename: project(files).path(name) });
}

test("the parser has every extra", async () => {
  const parser = await load("S = `one` / `other`");
  expect(parser.accepts("one")).toBe(true);
  expect(parser.replace("one, other", (word) => `<${word}>`)).toBe("<one>, <other>");
  expect(parser.complete("o").map(({ text }) => text)).toEqual(["one", "other"]);
});

test("two loads share no state", async () => {
  const { path } = project({ "count.ts": "let count: number = 0; export const next = () => ++count" });
  const grammar = '{{ import { next } from "./count.ts"; export let calls = 0 }}\nS = "a" { return [++calls, next()] }';
  const first = await load(grammar, { filename: path("a.fex") });
  const second = await load(grammar, { filename: path("a.fex") });
  first.parse("a");
  expect([first.parse("a"), second.parse("a")]).toEqual([
    [2, 2],
    [1, 1],
  ]);
  expect(first.calls).toBe(2);
  expect(first.ParseError).not.toBe(second.ParseError);
});

test("a byte-order mark is no part of the grammar", async () => {
  expect((await load('\uFEFFS = "a"')).parse("a")).toBe("a");
});

describe("imports in the grammar's code", () => {
  test("resolve from the grammar's folder", async () => {
    const parser = await loadIn(
      {
        "g/plain.js": 'export default "js"',
        "g/data.json": '{ "kind": "json" }',
        "node_modules/pack/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
        "node_modules/pack/main.js": 'export const name = "pack"',
      },
      `{{
        import plain from "./plain.js"
        import data from "./data.json" with { type: "json" }
        import * as pack from "pack"
        import { basename as base } from "node:path"
        import type { Nothing } from "./nowhere.js"
        const late = await import("./plain.js")
      }}
      S = "a" { return [plain, data.kind, pack.name, late.default, base(import.meta.url)] }`,
    );
    expect(parser.parse("a")).toEqual(["js", "json", "pack", "js", "a.fex"]);
  });

  test.each(["./x.ts", "./x.js", "./x"])("find a TypeScript file as %s", async (specifier) => {
    const files = {
      "g/x.ts": 'export * from "../lib/y.js"; export enum Kind { A = 4 }; export default class { size: number = 2 }',
      "lib/y.ts": 'import { twice } from "./z.js"; export function one(): number { return 1 }; export { twice as two }',
      "lib/z.ts": 'import { one } from "./y.js"; export const twice = (): number => 2 * one()',
    };
    const grammar = `{{ import Box, { Kind, two } from "${specifier}" }}\nS = "a" { return Kind.A + new Box().size + two() }`;
    expect((await loadIn(files, grammar)).parse("a")).toBe(8);
  });

  test("of an imported grammar resolve from its own folder", async () => {
    const files = { "lib/b.fex": '{{ import x from "./x.js" }}\nB = "b" { return x }', "lib/x.js": "export default 7" };
    expect((await loadIn(files, 'import { B } from "../lib/b.fex"\nS = B')).parse("b")).toBe(7);
  });

  test("may be made with require", async () => {
    const grammar = '{ const x = require("./x.cjs") }\nS = "a" { return x }';
    expect((await loadIn({ "g/x.cjs": "module.exports = 5" }, grammar, "g/a.peggy")).parse("a")).toBe(5);
  });

  test.each([
    ["./missing.js", "Cannot find module"],
    ["no-such-package", "Cannot find package"],
    ["node:no-such-module", "node:no-such-module"],
    ["./x.js", 'does not export "y"'],
  ])("from %s are refused by name and place", async (specifier, cause) => {
    const grammar = `{{\nimport { y } from "${specifier}"\n}}\nS = "a" { return y }`;
    const errors = await diagnosticsOf(loadIn({ "g/x.js": "export const x = 1" }, grammar));
    expect(errors.map(brief)).toEqual(["import a.fex:2:19"]);
    expect(errors[0]!.message).toContain(cause);
  });

  test("report a syntax error in a TypeScript file at its place there", async () => {
    const attempt = loadIn({ "g/x.ts": "\nexport const x = ;" }, '{{ import "./x.ts" }}\nS = "a"');
    expect((await diagnosticsOf(attempt)).map(brief)).toEqual(["syntax x.ts:2:18"]);
  });
});

describe("faults in the grammar's code", () => {
  test("a name declared twice is a syntax error", async () => {
    const errors = await diagnosticsOf(load('S = "a" { let x = 1; let x = 2; return x }'));
    expect(errors.map(brief)).toEqual(["syntax grammar.fex:1:26"]);
  });

  test("an exception in module code passes through", async () => {
    await expect(load('{{ throw new RangeError("mine") }}\nS = "a"')).rejects.toThrow(new RangeError("mine"));
  });

  test("an exception in an action has a readable stack, and a place", async () => {
    const grammar = 'S = "a"\n  { throw new Error("mine") }';
    const { job, module, instance } = startLoading(nodeHost(), grammar, { filename: "calc.fex" });
    const parser = await instance.run();
    const error = await (async () => parser.parse("a"))().catch((thrown) => thrown);
    expect(error.stack.split("\n")[1]).toMatch(/^ +at .{0,40}calc\.fex\.js:\d+:\d+\)?$/);
    expect(placeOfThrow(module.script, job.root, error)?.start).toBe(grammar.indexOf("new"));
  });
});
