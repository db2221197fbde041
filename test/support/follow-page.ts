/**
 * Follows a page of the manual from top to bottom, as a reader would, in a new project that has fex installed.
 *
 *   ```fex, ```peggy   compiles without a diagnostic, unless it states one; a `//> ` line is a check of cases.ts
 *   ```js, ```ts       runs, if it imports anything; TypeScript is checked too; `a; // => b` is an assertion
 *   ```sh              its calls of fex succeed, other than those that watch
 *   ```console         each `$ ` command prints the lines below it
 *   ```json            is JSON
 *   ```any name        is saved under that name; such a script runs only when a command runs it
 *   <!-- run: … -->    a command that the prose describes
 *   <!-- edit: name -->      the next block replaces the line of that grammar that defines the same rule
 *   <!-- not run: why -->    the next block is left out
 */
import { exec } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import ts from "typescript";
import { expect } from "vitest";
import { readCases, runCase } from "./cases.js";
import { withFiles, writeFiles } from "./folder.js";
import { ROOT, type Block, type Page } from "./manual.js";
import { programOf } from "./typescript.js";

const GRAMMAR_FILE = /\.(fex|peggy)$/;
const CALL_OF_FEX = /^((npx )?fex|node bin\/fex\.js) (?!.*--watch)/;

export function followPage({ path, blocks }: Page): Promise<void> {
  return withFiles([{ name: "package.json", text: '{ "type": "module" }' }], async (folder) => {
    install(folder);
    for (const [index, block] of blocks.entries()) {
      const before = blocks[index - 1];
      if (before?.kind === "not run") continue;
      try {
        await follow(before?.kind === "edit" ? edited(folder, before.text, block) : block, folder);
      } catch (error) {
        (error as Error).message = `${path}:${block.line}: ${(error as Error).message}`;
        throw error;
      }
    }
  });
}

function install(folder: string) {
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  const links = {
    "node_modules/fex-peg": ".",
    "node_modules/.bin/fex": "bin/fex.js",
    "node_modules/esbuild": "node_modules/esbuild",
    "node_modules/webpack": "node_modules/webpack",
    "node_modules/codemirror": "node_modules/codemirror",
    "node_modules/@codemirror": "node_modules/@codemirror",
    "node_modules/@lezer": "node_modules/@lezer",
    bin: "bin",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(join(ROOT, target), join(folder, name));
  cpSync(join(ROOT, "grammar"), join(folder, "grammar"), { recursive: true });
}

function edited(folder: string, file: string, block: Block): Block {
  const rule = new RegExp(`^${block.text.split(" ", 1)[0]} .*\\n`, "m");
  const text = readFileSync(join(folder, file), "utf8");
  expect(text).toMatch(rule);
  return { ...block, file, text: text.replace(rule, () => block.text) };
}

async function follow(block: Block, folder: string) {
  const { kind, file, text } = block;
  if (file) writeFiles(folder, [{ name: file, text }]);
  switch (kind) {
    case "fex":
    case "peggy":
      return checkGrammar(block, folder);
    case "js":
    case "ts":
      return !file && /^import .* from "(?!\.\.\/)/m.test(text) ? runScript(block, folder) : undefined;
    case "json":
      return void JSON.parse(text);
    case "run":
      return succeed(text, folder);
    case "sh":
      for (const command of text.split(/\n| && /)) if (CALL_OF_FEX.test(command)) await succeed(command, folder);
      return;
    case "console":
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        expect((await shell(command!, folder)).output.trimEnd(), command).toBe(shown!.trimEnd());
      }
  }
}

async function checkGrammar({ kind, file = `example.${kind}`, text }: Block, folder: string) {
  const stated = [...text.matchAll(/^\/\/> (.*)/gm)].map(([, check]) => `> ${check}`);
  const checks = stated.some((check) => /^> (error|warning) /.test(check)) ? stated : ["> clean", ...stated];
  const others = readdirSync(folder).filter((name) => GRAMMAR_FILE.test(name) && name !== file);
  await runCase({
    ...readCases(["## The example does not hold.", ...checks].join("\n"))[0]!,
    files: [{ name: file, text }, ...others.map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }))],
  });
}

async function runScript({ kind, line, text }: Block, folder: string) {
  const name = `line-${line}`;
  const asserting = text.replace(/^( *)(\S.*); \/\/ => (.*)$/gm, "$1deepStrictEqual($2, $3);");
  writeFiles(folder, [
    { name: `${name}.${kind}`, text: `${asserting}import { deepStrictEqual } from "node:assert";\n` },
  ]);
  if (kind === "ts") checkAndEmit(join(folder, `${name}.ts`));
  await succeed(`node ${name}.js`, folder);
}

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules/@types")],
};

function checkAndEmit(path: string) {
  const program = programOf([path], OPTIONS);
  const problems = ts.getPreEmitDiagnostics(program);
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(OPTIONS)));
  program.emit();
}

async function succeed(command: string, folder: string) {
  const { failed, output } = await shell(command, folder);
  if (failed) throw new Error(`${command} failed:\n${output}`);
}

function shell(command: string, cwd: string): Promise<{ failed: boolean; output: string }> {
  const PATH = [join(cwd, "node_modules/.bin"), join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  return new Promise((resolve) => {
    const script = `exec 2>&1 </dev/null\n${command.replace(/^npx /, "")}`;
    exec(script, { cwd, env: { ...process.env, PATH }, timeout: 120_000 }, (error, output) =>
      resolve({ failed: error !== null, output }),
    );
  });
}
