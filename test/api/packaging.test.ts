/** The entry points as other tools meet them: bundled, and under Jest. */
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { subset } from "semver";
import { expect, test } from "vitest";
import { project } from "../output/project.js";
import { bundleOf, ROOT } from "../support/bundle.js";

test("fex-peg/core needs nothing of Node, and is at most 385 kB minified and gzipped", () => {
  expect(
    gzipSync(bundleOf('export * from "fex-peg/core"; export { generate } from "fex-peg/peggy"')).length,
  ).toBeLessThan(385_000);
});

test.each(["esm", "cjs"] as const)("a bundle of fex-peg as %s works away from node_modules", (format) => {
  const { path, node } = project({ "b.fex": "B = %int" });
  const contents = `import { compile, load, loadSync, analyze } from "fex-peg";
    const source = 'import { B } from "./b.fex"\\n{{ import { sep } from "node:path" }}\\nS = n:B %/x*/ { return (n as number) + sep.length }';
    Promise.all([load(source), compile(source), compile(source, { language: "js" })]).then(([parser, ...results]) => {
      console.log(parser.parse("1"), loadSync(source).parse("2"), analyze(source).files.length, ...results.map(({ code }) => code.includes("function parse(")));
    });`;
  const outfile = path(format === "esm" ? "main.mjs" : "main.cjs");
  const { warnings } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    format,
    outfile,
  });
  expect(warnings).toEqual([]);
  expect(node(outfile)).toBe("2 3 2 true true");
});

test("every dependency runs on each Node that the package allows", () => {
  type Package = { engines?: { node?: string }; dev?: true; devOptional?: true; optional?: true; peer?: true };
  const { packages }: { packages: Record<string, Package> } = JSON.parse(
    readFileSync(join(ROOT, "package-lock.json"), "utf8"),
  );
  const allowed = packages[""]!.engines!.node!;
  const installed = Object.entries(packages).filter(([, p]) => !(p.dev || p.devOptional || p.optional || p.peer));
  expect(installed.filter(([, { engines }]) => !subset(allowed, engines?.node ?? "*"))).toEqual([]);
});

const JEST_TEST = `
const { parse, ParseError } = require("./sum.fex");
const { loadSync } = require("fex-peg/core");
const { generate } = require("fex-peg/peggy");

test("an imported grammar", () => {
  expect(parse("1+2")).toStrictEqual([3]);
  expect(() => parse("1+")).toThrow(ParseError);
});
test("generate", () => expect(generate('S = "a"+').parse("aa")).toStrictEqual(["a", "a"]));
test("loadSync", () => expect(loadSync("S = %int+").parse("1")).toStrictEqual([1]));`;

test("Jest imports a grammar and calls generate, and its cache follows an imported grammar", () => {
  const jest = { transform: { "\\.(fex|peggy)$": "fex-peg/jest" }, cacheDirectory: "<rootDir>/cache", watchman: false };
  const { path, node, write } = project({
    "package.json": JSON.stringify({ jest }),
    "sum.fex": 'import { Digit } from "./digit.fex"\nSum = a:Digit "+" b:Digit { return [a + b] as number[] }',
    "digit.fex": "Digit = %nat",
    "sum.test.js": JEST_TEST,
  });
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/fex-peg"));
  const run = () => node(join(ROOT, "node_modules/jest/bin/jest.js"), "--no-colors");
  expect(run()).toMatch(/^Tests: +3 passed, 3 total/m);
  write("digit.fex", 'Digit = %nat {\n  throw new Error("changed") }');
  expect(run()).toMatch(/changed[^]*digit\.fex:2:9[^]*1 failed, 2 passed/);
});
