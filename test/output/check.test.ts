import { expect, test } from "vitest";
import { checkGrammar } from "../../src/node/check.js";
import { brief, project } from "./project.js";

function check(grammar: string, files: Record<string, string> = {}, name = "src/a.fex") {
  return checkGrammar(grammar, { filename: project(files).path(name) });
}

const places = async (...args: Parameters<typeof check>) => (await check(...args)).map(brief);

test("a sound grammar has no diagnostics", async () => {
  expect(await check('S -> number = digits:$[0-9]+ "!"? { return digits.length }')).toEqual([]);
});

test("a type error is at its line and column", async () => {
  const [error, ...rest] = await check("S = digits:[0-9]+\n  { return digits.toUpperCase() }");
  expect(rest).toEqual([]);
  expect(brief(error!)).toBe("type a.fex:2:19");
  expect(error!.location.end.column).toBe(30);
  expect(error!.message).toContain("'toUpperCase' does not exist on type 'string[]'");
});

test("an action that breaks its rule's type is blamed", async () => {
  const found = await check('S -> number\n  = "a" { return 1 }\n  / "b" { return "two" }');
  expect(found.map(({ code, location }) => `${code} ${location.start.line}`)).toEqual(["type 3"]);
});

test("an alternative without an action is held to the rule's type too", async () => {
  expect((await check('S -> number = "a"')).map(({ code, message }) => [code, message.includes("generated")])).toEqual([
    ["type", false],
  ]);
});

test("an argument whose value a scanner cannot use is blamed on that use", async () => {
  expect(await places('S = "a"\n  %bounded<%nat?, 0, 9>')).toEqual(["type a.fex:2:3"]);
  expect(await places("S = w:%ident? %near<w, 1> %bounded<%bigint, 0, 18446744073709551615>")).toEqual([]);
});

test("a template's error is reported once", async () => {
  expect(await places('S = T<"a"> T<[b]+>\nT<E> = e:E { return missing(e) }')).toEqual(["type a.fex:2:21"]);
});

test("an error in an imported grammar is reported there", async () => {
  const files = { "src/b.fex": 'B = "b" { return missing }' };
  expect(await places('import { B } from "./b.fex"\nS = B', files)).toEqual(["type b.fex:1:18"]);
});

test("grammar warnings and type errors come together", async () => {
  expect(await places('S = "a" { return missing }\nUnused = "b"')).toEqual([
    "type a.fex:1:18",
    "unused-rule a.fex:2:1",
  ]);
});

test("grammar and syntax errors are returned, not thrown", async () => {
  expect(await places("S = Missing")).toEqual(["undefined-rule a.fex:1:5"]);
  expect(await places('S = "a" { return 1 +* 2 }')).toEqual(["syntax a.fex:1:21"]);
});

test("the nearest tsconfig.json decides, with its paths and globals", async () => {
  const grammar = '{{ import { size } from "@lib/size" }}\nS = all:"a"* { return size(all[0]) + LIMIT }';
  const files = (options: object) => ({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, paths: { "@lib/*": ["./lib/*"] }, ...options },
    }),
    "lib/size.ts": "export const size = (text: string) => text.length",
    "globals.d.ts": "declare const LIMIT: number",
  });
  expect(await places(grammar, files({}))).toEqual([]);
  expect(await places(grammar, files({ noUncheckedIndexedAccess: true }))).toEqual(["type a.fex:2:28"]);
});

test("a tsconfig.json that only lists projects leads to the right one", async () => {
  const files = {
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tools.json" }, { "path": "./app.json" }] }',
    "tools.json": '{ "include": ["tools"] }',
    "app.json": '{ "include": ["src"], "compilerOptions": { "noImplicitAny": false } }',
  };
  const grammar = '{{ const same = (x) => x }}\nS = "a" { return same(1) }';
  expect(await places(grammar, files)).toEqual([]);
  expect(await places(grammar)).toEqual(["type a.fex:1:18"]);
});

test("a broken tsconfig.json is named", async () => {
  const [error] = await check('S = "a"', { "tsconfig.json": '{ "extends": "./missing.json" }' });
  expect(error!.message).toMatch(/tsconfig\.json cannot be used: .*missing\.json/);
});

test("Peggy's code is only read for syntax", async () => {
  expect(await places('S = a:"a" { return missing(a.b.c) }', {}, "a.peggy")).toEqual([]);
  expect(await places('S = "a" { let x; let x }', {}, "a.peggy")).toEqual(["syntax a.peggy:1:22"]);
});

test("no code runs", async () => {
  expect(await places('{{ throw new Error("ran") }}\nS = "a"', {}, "a.peggy")).toEqual([]);
});
