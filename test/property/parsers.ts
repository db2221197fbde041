/** The ways to compile a grammar, and to call what comes out without risking a hang. */
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import { transformSync } from "esbuild";
import { compileGrammar } from "../../src/node/compile.js";
import { loadGrammar } from "../../src/node/load.js";
import { PASS_ORDER, type PassName } from "../../src/optimize/index.js";
import type { Parser } from "../../src/core/parser.js";
import { withFiles, type TextFile } from "../support/folder.js";

export interface Build {
  /** `load` adds every extra and shares the runtime; `compile` inlines only what is needed. */
  by: "load" | "compile";
  passes?: readonly PassName[];
  cache?: boolean;
}

/** With no pass, with all, and with single passes, which consecutive seeds take in turn. */
export function buildsFor(seed: number): Build[] {
  const inTurn = [...new Set(PASS_ORDER)].filter((_, index) => (seed + index) % 6 === 0).map((name) => [name]);
  const builds = [[], undefined, ...inTurn].map((passes): Build => ({ by: "compile", passes }));
  // Loading takes several times as long as compiling.
  return seed % 3 === 0 ? [...builds, { by: "load" }] : builds;
}

export function buildParser(files: readonly TextFile[], { by, passes, cache }: Build): Promise<Parser> {
  const [{ name, text }] = files as [TextFile];
  const build = async (folder: string) => {
    const [options, hooks] = [{ filename: join(folder, name), cache }, passes ? { passes } : {}];
    if (by === "load") return (await loadGrammar(text, options, hooks)).parser;
    const { code } = await compileGrammar(text, { ...options, format: false }, hooks);
    const module = { exports: {} };
    new Function("module", `"use strict";${transformSync(code, { loader: "ts", format: "cjs" }).code}`)(module);
    return module.exports as Parser;
  };
  return files.length > 1 ? withFiles(files, build) : build(".");
}

const context = createContext();
const script = new Script("job()");

/** Throws if the job runs for far longer than any job here should. */
export function withoutHanging<T>(job: () => T, seconds = 10): T {
  context.job = job;
  return script.runInContext(context, { timeout: seconds * 1000 }) as T;
}
