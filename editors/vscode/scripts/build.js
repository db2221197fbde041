// Writes dist: the client as one file, the licences of what it holds, and the TextMate grammars.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { GRAMMARS } from "../syntax/index.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const { metafile } = buildSync({
  absWorkingDir: process.cwd(),
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.cjs",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

/** @param {string} folder of a package */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file.`);
  return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

const packages = Object.keys(metafile.inputs).flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
writeFileSync("dist/third-party-licenses.txt", [...new Set(packages)].sort().map(licenceOf).join("\n\n---\n\n"));

for (const grammar of GRAMMARS) writeFileSync(`dist/${grammar.scopeName}.json`, JSON.stringify(grammar, null, 2));
