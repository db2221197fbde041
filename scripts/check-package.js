// Packs the package, lints the tarball, and uses it outside the checkout: from the tarball and, with --git, from a git URL.
// The tarball has the last build, since other tests may be using `dist`. The git URL gives the last commit, and builds it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "list.fex": 'List = %int|.., ","|',
  "list.txt": "3",
  "use.js": `import { load } from "fex-peg";
    import { Scanner } from "fex-peg/runtime";
    import { parse } from "./list.js";
    const plugins = ["vite", "rollup", "esbuild"].map(async (name) => (await import("fex-peg/" + name)).default().name);
    const { apply } = (await import("fex-peg/webpack")).default();
    const loaded = (await load("S = %ident")).parse("word");
    console.log(parse("1,2").join("+"), loaded, typeof Scanner, typeof apply, ...(await Promise.all(plugins)));`,
  "entries.mjs": `import { loadSync } from "fex-peg/core";
    import peggy, { generate } from "fex-peg/peggy";
    import transformer from "fex-peg/jest";
    console.log(loadSync("S = %int").parse("1"), peggy.generate('S = "a"').parse("a"), typeof generate, typeof transformer.createTransformer);`,
  "entries.cjs": `const { loadSync } = require("fex-peg/core");
    const { generate } = require("fex-peg/peggy");
    const transformer = require("fex-peg/jest");
    for (const name of ["vite", "rollup", "esbuild", "webpack"]) require("fex-peg/" + name)();
    console.log(loadSync("S = %int").parse("1"), generate('S = "a"').parse("a"), typeof generate, typeof transformer.createTransformer);`,
  "editor.ts": `import { EditorState } from "@codemirror/state";
    import { diagnosticsOf, language } from "fex-peg/codemirror";
    import * as list from "./tree.js";
    const extensions = language(list, { parseOptions: { startRule: "List" } });
    console.log(diagnosticsOf(EditorState.create({ doc: "1,,2", extensions })).length);`,
  "language-server.js": `import { spawn } from "node:child_process";
    const [text, ...flags] = process.argv.slice(2);
    const server = spawn("node_modules/.bin/fex", ["lsp", "--stdio", ...flags], { timeout: 120_000 });
    const send = (method, params, id) => {
      const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
      server.stdin.write("Content-Length: " + body.length + "\\r\\n\\r\\n" + body);
    };
    send("initialize", { capabilities: {} }, 1);
    send("initialized", {});
    send("textDocument/didOpen", { textDocument: { uri: "untitled:a", languageId: "", version: 1, text } });
    let output = "";
    for await (const chunk of server.stdout) if (/"message":".*?"[,}]/.test((output += chunk))) break;
    console.log(output);
    server.kill();`,
  "dialect.fex": '#extends "fex-peg/grammar/examples/jsonc.fex"',
  "typed.cts": `import { analyze } from "fex-peg/core";
    import { generate } from "fex-peg/peggy";
    export const names: string[] = analyze("").rules.map((rule) => rule.name);
    export const code: string = generate("", { output: "source" });`,
  "typed.ts": `import { compile, type Diagnostic } from "fex-peg";
    import { ParseError } from "fex-peg/runtime";
    import { parse } from "./list.js";
    export const list: number[] = parse("1");
    export const warnings: Diagnostic[] = (await compile("")).diagnostics;
    export const line = (error: ParseError): number => error.location.start.line;`,
};

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
  } catch (error) {
    throw new Error(`${[command, ...args].join(" ")} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

const tool = (name) => join(CHECKOUT, "node_modules", ".bin", name);

function useIn(folder, source) {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  const fex = (...args) => run(folder, join(folder, "node_modules", ".bin", "fex"), ...args);
  assert.deepEqual(JSON.parse(fex("run", "list.fex", "-e", "1,2")), [1, 2]);
  assert.deepEqual(JSON.parse(fex("run", "list.fex", "list.txt", "--encoding", "euc-kr")), [3]);
  assert.deepEqual(JSON.parse(fex("run", "dialect.fex", "-e", "[1, /**/]")), [1]);
  fex("check", "list.fex");
  fex("build", "list.fex", "-o", "formatted.ts");
  fex("build", "list.fex", "-o", "list.js");
  assert.equal(run(folder, process.execPath, "use.js"), "1+2 word function function fex fex fex");
  for (const script of ["entries.mjs", "entries.cjs"]) {
    assert.equal(run(folder, process.execPath, script), "1 a function function");
  }
  run(folder, tool("tsc"), "--noEmit", "--strict", "--module", "nodenext", "typed.ts", "typed.cts", "formatted.ts");
}

function useEditorToolsIn(folder) {
  const bin = (name, ...args) => run(folder, join(folder, "node_modules", ".bin", name), ...args);
  const diagnostics = (...args) => run(folder, process.execPath, "language-server.js", ...args);
  assert.match(diagnostics("S = n:%int { return n.length }"), /TS2339/);
  assert.match(diagnostics("1,,", "--grammar", "list.fex"), /Expected integer/);
  assert.equal(bin("prettier", "--plugin", "fex-peg/prettier", "list.fex"), FILES["list.fex"]);
  bin("fex", "fmt", "list.fex");
  bin("fex", "playground", "dialect.fex", "-o", "site");
  assert.deepEqual(readdirSync(join(folder, "site")), ["index.html"]);
}

/** CodeMirror is an optional peer, so all else has been used without it. */
function useEditorIn(folder) {
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "codemirror");
  run(folder, join(folder, "node_modules", ".bin", "fex"), "build", "list.fex", "-o", "tree.js", "--with", "tree");
  run(folder, tool("tsc"), "--strict", "--module", "nodenext", "editor.ts");
  assert.equal(run(folder, process.execPath, "editor.js"), "1");
}

const scratch = mkdtempSync(join(tmpdir(), "fex-package-"));
try {
  run(CHECKOUT, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  console.log(run(CHECKOUT, tool("publint"), "--strict", tarball));
  console.log(run(CHECKOUT, tool("attw"), "--profile", "esm-only", "--format", "ascii", tarball));
  useIn(join(scratch, "from-tarball"), tarball);
  useEditorToolsIn(join(scratch, "from-tarball"));
  useEditorIn(join(scratch, "from-tarball"));
  console.log("It works from the tarball.");
  if (process.argv.includes("--git")) {
    useIn(join(scratch, "from-git"), `git+${pathToFileURL(CHECKOUT)}`);
    console.log("It works from a git URL.");
  }
} finally {
  rmSync(scratch, { recursive: true });
}
