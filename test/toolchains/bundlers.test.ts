/** The plugins with caches, dependencies and other kinds of import. */
import { build } from "esbuild";
import { rollup } from "rollup";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import forEsbuild from "../../src/node/plugin/esbuild.js";
import type { PluginOptions } from "../../src/node/plugin/options.js";
import forRollup from "../../src/node/plugin/rollup.js";
import forVite from "../../src/node/plugin/vite.js";
import { installed } from "./programs.js";

const GRAMMAR = 'S = "a"';

test("Vitest's cache on disk does not hide a change to an imported grammar", () => {
  const { node, write } = installed({
    "vite.config.js": `import fex from "fex-peg/vite";
      export default { plugins: [fex()], test: { experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } } };`,
    "g.fex": 'import { A } from "./a.fex"\nS = A',
    "a.fex": 'A = "a"',
    "g.test.js": 'import { test } from "vitest"; import { parse } from "./g.fex"; test("a", () => void parse("a"))',
  });
  const vitest = () => node("node_modules/vitest/vitest.mjs", "run", "--no-color");
  expect(vitest()).toMatch(/Tests +1 passed/);
  write("a.fex", 'A = "b"');
  expect(vitest()).toMatch(/Tests +1 failed/);
});

const webpackScript = (more: string) => `const fex = require("fex-peg/webpack");
  const config = { mode: "none", target: "node", entry: "./main.js", output: { filename: "main.cjs" }, ${more} };
  const compiler = require("webpack")({ ...config, plugins: [fex(JSON.parse(process.argv[2]))] });
  compiler.run((error, stats) => compiler.close(() => console.log(error ?? [...stats.compilation.errors, ...stats.compilation.warnings].join())));`;

test("webpack's cache on disk follows the options and imported grammars", () => {
  const { node, write } = installed({
    "build.cjs": webpackScript('cache: { type: "filesystem" }'),
    "main.js": 'import g from "./g.fex"; console.log(typeof g.accepts, g.parse("a"))',
    "g.fex": 'import { A } from "./a.fex"\nS = A',
    "a.fex": 'A = "a"',
  });
  const built = (options: PluginOptions) => node("build.cjs", JSON.stringify(options)) + node("dist/main.cjs");
  expect(built({})).toBe("undefined a");
  expect(built({ with: "search" })).toBe("function a");
  write("a.fex", 'A = "a" { return 1 }');
  expect(built({ with: "search" })).toBe("function 1");
});

const AS_FILES = `import raw from "./g.fex?raw"; import text from "./g.fex" with { type: "text" };
  import { parse } from "./g.fex"; import other from "./g.fex?v=2";
  console.log(raw, text, parse("a"), other.parse("a"));`;

test("webpack's own ways to take a file stay", () => {
  const { node } = installed({
    "build.cjs": webpackScript('module: { rules: [{ resourceQuery: /raw/, type: "asset/source" }] }'),
    "main.js": `${AS_FILES} import { readFileSync } from "node:fs";
      console.log(readFileSync(new URL("./g.fex", import.meta.url), "utf8"));`,
    "g.fex": GRAMMAR,
  });
  expect(node("build.cjs", "{}")).toBe("");
  expect(node("dist/main.cjs")).toBe(`${GRAMMAR} ${GRAMMAR} a a\n${GRAMMAR}`);
});

test("esbuild's own ways to take a file stay", async () => {
  const { root, node } = installed({ "main.js": AS_FILES, "g.fex": GRAMMAR });
  const files = { absWorkingDir: root, entryPoints: ["main.js"], outdir: "out" };
  await build({ ...files, bundle: true, loader: { ".fex": "text" }, plugins: [forEsbuild()] });
  expect(node("out/main.js")).toBe(`${GRAMMAR} ${GRAMMAR} a a`);
});

test("Rollup leaves an import with a type to other plugins", async () => {
  const { path } = installed({
    "main.js": 'export { default } from "./g.fex" with { type: "text" }',
    "g.fex": GRAMMAR,
  });
  const text = { name: "text", load: (id: string) => (id.endsWith(".fex") ? 'export default "as text"' : null) };
  const bundle = await rollup({ input: path("main.js"), plugins: [forRollup(), text] });
  expect((await bundle.generate({})).output[0].code).toContain("as text");
});

test("Vite's development server bundles a dependency that imports a grammar, again for other options", async () => {
  const { root, read } = installed({
    "index.html": '<script type="module" src="/main.js"></script>',
    "main.js": 'import { parse } from "words"; parse("a")',
    "node_modules/words/package.json": '{ "name": "words", "type": "module", "main": "index.js" }',
    "node_modules/words/index.js": 'export * from "./g.fex"',
    "node_modules/words/g.fex": GRAMMAR,
  });
  const served = async (options: PluginOptions) => {
    const server = await createServer({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [forVite(options)],
      server: { middlewareMode: true, ws: false },
    });
    onTestFinished(() => server.close());
    const [, url] = /from "(.*?)"/.exec((await server.transformRequest("/main.js"))!.code)!;
    await server.transformRequest(url!);
    await server.close();
    return read("node_modules/.vite/deps/words.js");
  };
  expect(await served({})).toMatch(/^(?![^]*function accepts\()[^]*function parse\(/);
  expect(await served({ with: "search" })).toContain("function accepts(");
});

test("require gives each plugin as a function, typed", () => {
  const names = ["vite", "rollup", "esbuild", "webpack"];
  const uses = names.map(
    (name) => `import ${name} = require("fex-peg/${name}");
      const ${name}Options: ${name}.PluginOptions = { cache: true };
      console.log(typeof ${name}(${name}Options), ${name}.default === ${name});`,
  );
  const { tsc, node } = installed({ "use.cts": uses.join("\n") });
  expect(tsc("--skipLibCheck", "--lib", "es2022,dom", "use.cts")).toBe("");
  expect(node("use.cjs").split("\n")).toEqual(names.map(() => "object true"));
});
