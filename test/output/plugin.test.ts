import { join } from "node:path";
import { createServer } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import fex from "../../src/node/plugin/vite.js";
import { BUNDLERS, type Report } from "./bundlers.js";
import { project } from "./project.js";

const digit = (factor: number) => `Digit = [0-9] { return Number(text()) * ${factor} }
  / "!" { throw new Error("bang") }`;

const FILES = {
  "main.js": 'import { parse } from "./calc.fex"; console.log(parse(process.argv[2]))',
  "calc.fex": `import { Digit } from "./lib/digit.fex"
    {{ import { add } from "./add.js" }}
    Sum = a:Digit "+" b:Digit { return add(a, b) as number }`,
  "lib/digit.fex": digit(1),
  "add.js": "export const add = (a, b) => a + b",
};

/** Watchers take a moment to start, so the change is made again until it shows. */
const SLOWLY = { interval: 300 };

describe.each(Object.entries(BUNDLERS))("%s", (name, { build, watch }) => {
  test("bundles a grammar, with a map to the imported one", async () => {
    const { root, node } = project(FILES);
    expect(await build(root)).toEqual({ errors: [], warnings: [] });
    expect(node("out/main.js", "1+2")).toBe("3");
    expect(node("--enable-source-maps", "out/main.js", "1+!")).toMatch(/lib\/digit\.fex:2:17/);
  });

  test("follows a base, also when that changes", async () => {
    const { root, node, write } = project({
      ...FILES,
      "calc.fex": '#extends "./lib/digit.fex"\nPair = Digit "+" Digit',
    });
    const stop = await watch(root, () => {});
    onTestFinished(async () => void (await stop()));
    await expect.poll(() => node("out/main.js", "1+2")).toContain("1, '+', 2");
    const changed = () => node("out/main.js", "1+2").includes("10") || write("lib/digit.fex", digit(10));
    await expect.poll(changed, SLOWLY).toBe(true);
  });

  test("takes options, and Peggy grammars in UTF-16", async () => {
    const { root, node } = project({
      "main.js": 'import { accepts } from "./a.peggy"; console.log(accepts("é"), accepts("e"))',
      "a.peggy": Buffer.from('\uFEFFS = "é"', "utf16le"),
    });
    await build(root, { with: "search" });
    expect(node("out/main.js")).toBe("true false");
  });

  test("takes options by file, and adds a default export where there is none", async () => {
    const { root, node } = project({
      "main.js":
        'import a from "./a.fex"; import b from "./b.peggy"; import c from "./c.fex"; console.log(a.accepts("a"), a.own, b.accepts, b.parse("b"), c)',
      "a.fex": '{{ export const own = 1; export type Own = 1 }}\nS = "a"',
      "b.peggy": 'S = "b"',
      "c.fex": '{{ export default 2 }}\nS = "c"',
    });
    const options = (path: string) => (path === join(root, "a.fex") ? { with: "search" } : undefined);
    expect(await build(root, options)).toEqual({ errors: [], warnings: [] });
    expect(node("out/main.js")).toBe("true 1 undefined b 2");
  });

  test("reports all errors, at their place", async () => {
    const { root } = project({ ...FILES, "lib/digit.fex": "\nDigit = Missing / Absent" });
    const errors = (await build(root)).errors.join("\n");
    expect(errors).toContain(name === "webpack" ? "digit.fex:2:9" : "digit.fex:2:8");
    expect(errors).toMatch(/"Missing"[^]*Digit = Missing[^]*"Absent"/);
  });

  test("reports warnings", async () => {
    const { root } = project({ ...FILES, "calc.fex": 'S = "a"\nSpare = "b"' });
    const { errors, warnings } = await build(root);
    expect(errors).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/calc\.fex:2:/)]);
  });

  test("builds again when an imported grammar breaks, and when it is mended", async () => {
    const { root, node, write } = project(FILES);
    let latest: Report | undefined;
    const stop = await watch(root, (report) => (latest = report));
    onTestFinished(async () => void (await stop()));
    await expect.poll(() => latest?.errors).toEqual([]);

    await expect.poll(() => latest!.errors.length || write("lib/digit.fex", "Digit = Missing"), SLOWLY).toBe(1);
    const mended = () => node("out/main.js", "1+2") === "30" || write("lib/digit.fex", digit(10));
    await expect.poll(mended, SLOWLY).toBe(true);
  });
});

test("declarations make the import typed", async () => {
  const { root, tsc } = project({
    ...FILES,
    "use.ts": `import { parse } from "./calc.fex"; export const sum: string = parse("1+2")
      import calc from "./calc.fex"; export const exact: [number, 0 extends 1 & typeof calc.parse ? 0 : 1] = [calc.parse("1+2"), 1]`,
  });
  await BUNDLERS.esbuild!.build(root, { declarations: true });
  expect(tsc("--noEmit", "--allowArbitraryExtensions", "use.ts")).toMatch(
    /^use\.ts\(1,50\): .* 'number' is not assignable to type 'string'\.$/,
  );
});

test("declarations that fex did not write stay", async () => {
  const { root, read } = project({ ...FILES, "calc.d.fex.ts": "export {}" });
  const { warnings } = await BUNDLERS.esbuild!.build(root, { declarations: true });
  expect([warnings, read("calc.d.fex.ts")]).toEqual([[expect.stringContaining("not written by fex")], "export {}"]);
});

test.each(Object.keys(BUNDLERS))("%s reports a wrong option of one file", async (name) => {
  const { errors } = await BUNDLERS[name]!.build(project(FILES).root, () => ({ maxDepth: 0 }));
  expect(errors.join()).toMatch(/For .*calc\.fex: The option "maxDepth"/);
});

test("bytes that are no text are an error, not a crash", async () => {
  const { root } = project({ ...FILES, "calc.fex": Buffer.from('S = "\xe9"', "latin1") });
  expect((await BUNDLERS.esbuild!.build(root)).errors).toEqual([expect.stringContaining("UTF-8")]);
});

test("a wrong option is refused at once", () => {
  expect(() => fex({ maxDepth: -1 })).toThrow("maxDepth");
  expect(() => fex({ format: "umd" } as object)).toThrow('"format"');
});

test("Vite's development server follows an imported grammar, and leaves ?raw alone", async () => {
  const { root, write } = project(FILES);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [fex()],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const sum = async () => (await server.ssrLoadModule("/calc.fex")).parse("1+2");
  expect(await sum()).toBe(3);
  expect((await server.ssrLoadModule("/calc.fex?raw")).default).toBe(FILES["calc.fex"]);
  await expect.poll(async () => (await sum()) === 30 || write("lib/digit.fex", digit(10)), SLOWLY).toBe(true);
});
