// Bundles entry points of dist/src as CommonJS: for `require`, and for the command, which starts sooner from one file.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const OUT = join(ROOT, "dist/cjs");
const read = (path) => readFileSync(join(ROOT, path), "utf8");

const ENTRIES = ["core/index", "core/peggy/index", "node/peggy", "node/plugin/jest", "node/cli/main"];

/** These have no CommonJS form, so they go into the bundles, with their licences. */
const INLINED = { "js-tokens": "LICENSE", "import-meta-resolve": "license" };

/** `bin/fex.js` runs these from the ES modules, so that a build loads none of their code. */
const EDITOR_COMMANDS = ["fmt", "lsp", "playground"].map((name) => `./commands/${name}.js`);
const packages = Object.keys(JSON.parse(read("package.json")).dependencies).filter((name) => !(name in INLINED));

buildSync({
  absWorkingDir: ROOT,
  entryPoints: ENTRIES.map((entry) => `dist/src/${entry}.js`),
  outdir: join(OUT, "src"),
  outbase: "dist/src",
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  external: [...packages, ...EDITOR_COMMANDS],
});

const licences = Object.entries(INLINED).map(([name, file]) => `# ${name}\n\n${read(`node_modules/${name}/${file}`)}`);
writeFileSync(join(OUT, "LICENSES.md"), licences.join("\n"));
writeFileSync(join(OUT, "package.json"), '{ "type": "commonjs" }\n');

// Beside that package.json, the same declarations describe CommonJS.
const isDeclaration = (path) => !/\.c?js$/.test(path);
cpSync(join(ROOT, "dist/src"), join(OUT, "src"), { recursive: true, filter: isDeclaration });

// In a CommonJS configuration, what `require` gives must be the plugin itself. Node can require the ES module behind it.
for (const bundler of ["vite", "rollup", "esbuild", "webpack"]) {
  const entry = join(OUT, "src/node/plugin", bundler);
  const code = `const fex = require("../../../../src/node/plugin/${bundler}.js").default;
module.exports = Object.assign(fex, { default: fex });
`;
  const declarations = `import type * as entry from "./${bundler}.js";
declare const fex: typeof entry.default & { default: typeof entry.default };
declare namespace fex {
  type PluginConfig = entry.PluginConfig;
  type PluginOptions = entry.PluginOptions;
}
export = fex;
`;
  writeFileSync(`${entry}.cjs`, code);
  writeFileSync(`${entry}.d.cts`, declarations);
}
