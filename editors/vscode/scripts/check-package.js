// Packs the extension as a user would, and checks what the .vsix holds.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { strFromU8, unzipSync } from "fflate";

function pack() {
  const folder = mkdtempSync(join(tmpdir(), "fex-vscode-"));
  try {
    const file = join(folder, "fex.vsix");
    const cwd = fileURLToPath(new URL("..", import.meta.url));
    const output = execSync(`vsce package --out "${file}" 2>&1`, { cwd, encoding: "utf8" });
    // In a terminal, vsce would stop at a warning to ask whether to go on.
    assert.doesNotMatch(output, /\bWARNING\b|::warning::/);
    return readFileSync(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const archive = pack();
const files = unzipSync(archive);

/** @param {string} path from the extension's folder */
function read(path) {
  const bytes = files[posix.join("extension", path)];
  assert(bytes, `${path} is not in the package.`);
  return strFromU8(bytes);
}

assert.deepEqual(Object.keys(files).sort(), [
  "[Content_Types].xml",
  "extension.vsixmanifest",
  "extension/LICENSE.txt",
  "extension/dist/extension.cjs",
  "extension/dist/markdown.fex.codeblock.json",
  "extension/dist/source.fex.json",
  "extension/dist/source.peggy.json",
  "extension/dist/third-party-licenses.txt",
  "extension/language-configuration.json",
  "extension/package.json",
  "extension/readme.md",
]);

const { main, contributes } = JSON.parse(read("package.json"));

for (const { configuration } of contributes.languages) assert(JSON.parse(read(configuration)).comments);

for (const { path, scopeName } of contributes.grammars) assert.equal(JSON.parse(read(path)).scopeName, scopeName);

for (const { path, language, embeddedLanguages } of contributes.grammars) {
  const scopes = Object.keys(embeddedLanguages);
  // The code in a block of Markdown gets its scope from the dialect's grammar.
  for (const scope of language ? scopes : scopes.filter((each) => each.includes(".block.")))
    assert(read(path).includes(`"${scope}"`), `${path} never gives the scope ${scope}.`);
}

for (const { command } of contributes.commands) assert(read(main).includes(`"${command}"`), `Nothing runs ${command}.`);

const required = [...read(main).matchAll(/\brequire\("(.+?)"\)/g)].map(([, name = ""]) => name);
assert.deepEqual([...new Set(required.filter((name) => !isBuiltin(name)))], ["vscode"]);

assert.match(read("dist/third-party-licenses.txt"), /^vscode-languageclient$/m);

console.log(`The package holds ${Object.keys(files).length} files in ${Math.round(archive.length / 1024)} KB.`);
