/** The command in TypeScript projects. */
import { expect, test } from "vitest";
import { installed } from "./programs.js";

const tsconfig = (compilerOptions: object) => JSON.stringify({ compilerOptions });

test("fex check takes settings that are newer than its compiler, also inherited ones, and still checks", () => {
  const { fex, write } = installed({
    "base.json": `// A comment.\n${tsconfig({ target: "ES2099", module: "node98", strict: true, optionOfTomorrow: true })}`,
    "tsconfig.json": '{ "extends": "./base.json", "compilerOptions": { "lib": ["es2026", "es2099.array", "dom"] } }',
    "g.fex": 'S = all:"a"* { return Object.groupBy(all, String).a.length + document.title }',
  });
  expect(fex("check", "g.fex").match(/TS\d+/g)).toEqual(["TS2532"]);
  write("tsconfig.json", tsconfig({ target: "newest" }));
  expect(fex("check", "g.fex")).toContain("tsconfig.json cannot be used");
});

test("a build from src to dist runs, and its declarations have the types from src", () => {
  const { fex, tsc, node } = installed({
    "src/g.fex": '{{ import { wrap } from "./wrap.js" }}\nS = n:%int { return wrap(n) }',
    "src/wrap.ts": "export interface Box { n: number }\nexport const wrap = (n: number): Box => ({ n })",
    "use.ts": 'import { parse } from "./dist/g.js"; const n: string = parse("1").n; console.log(n)',
  });
  expect(fex("build", "src/g.fex", "-o", "dist/g.js")).toBe("");
  tsc("src/wrap.ts", "--declaration");
  node(
    "-e",
    'for (const end of ["js", "d.ts"]) fs.renameSync("src/wrap." + end, "dist/wrap." + end); fs.rmSync("src", { recursive: true })',
  );
  expect(tsc("--lib", "es2022,dom", "use.ts")).toMatch(/^use\.ts.* 'number' is not assignable to type 'string'\.$/);
  expect(node("use.js")).toBe("1");
});

test.each<[string, Record<string, string>, string[], string]>([
  ["no project", {}, [], "ts"],
  ["a plain project", { "tsconfig.json": "{}" }, [], "js"],
  ["allowImportingTsExtensions", { "tsconfig.json": tsconfig({ allowImportingTsExtensions: true }) }, [], "ts"],
  [
    "rewriteRelativeImportExtensions",
    { "tsconfig.json": tsconfig({ rewriteRelativeImportExtensions: true }) },
    [],
    "ts",
  ],
  ["deno.json", { "tsconfig.json": "{}", "deno.json": "{}" }, [], "ts"],
  ["the flag", {}, ["--runtime-extension", "js"], "js"],
])("the runtime's extension with %s", (_, files, flags, extension) => {
  const { fex, read } = installed({ "src/g.fex": 'S = "a"', ...files });
  expect(fex("build", "src/g.fex", "--runtime", "peg.ts", "--no-format", ...flags)).toBe("");
  expect(read("src/g.ts")).toContain(`from "../peg.${extension}"`);
});
