/** The ways to compile a grammar, and to call what comes out without risking a hang. */
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import { transformSync } from "esbuild";
import { emit } from "../../src/core/compile.js";
import { startJob, type Job } from "../../src/core/job.js";
import type { Parser } from "../../src/core/parser.js";
import { targetFor } from "../../src/core/settings.js";
import { nodeHost } from "../../src/node/host.js";
import { optimize, PASS_ORDER, type PassName } from "../../src/optimize/index.js";
import { loadWith } from "../support/compiler.js";
import { withFiles, type TextFile } from "../support/folder.js";

export interface Build {
  /** `load` adds every extra. The others are files in that language, with only what is needed of the runtime. */
  by: "load" | "js" | "ts";
  passes?: readonly PassName[];
  cache?: boolean;
  /** With `js`: the most calls of rules in one parse. */
  callLimit?: number;
  /** With `js`: the explainer pauses at every few steps, as it otherwise does only in deep input. */
  pausesOften?: boolean;
  /** With `js` or `ts`: it has `parseTree`. */
  hasTree?: boolean;
  /** With `js`: edits reuse matches from this length on, as they otherwise do only with long ones. */
  shortestSubtree?: number;
}

/** With no pass, with all, and with single passes, which consecutive seeds take in turn. */
export function buildsFor(seed: number): Build[] {
  const inTurn = [...new Set(PASS_ORDER)].filter((_, index) => (seed + index) % 6 === 0).map((name) => [name]);
  const builds = [[], ...inTurn].map((passes): Build => ({ by: "js", passes, pausesOften: passes.length === 0 }));
  return [...builds, { by: "ts" }, ...(seed % 3 === 0 ? [{ by: "load" } as const] : [])];
}

const hasComments = ({ text }: TextFile) => /#comment|Comment</.test(text);

/** The builds of one grammar differ only from the optimizer on, so they share the stages before it. */
const jobs = new WeakMap<readonly TextFile[], Job>();

export function buildParser(files: readonly TextFile[], build: Build): Promise<Parser> {
  const { by, passes, cache, callLimit, pausesOften, hasTree, shortestSubtree } = build;
  const [{ name, text }] = files as [TextFile];
  const buildIn = async (folder: string) => {
    const extras = [...(files.some(hasComments) ? ["comments"] : []), ...(hasTree ? ["tree"] : [])];
    const options = { filename: join(folder, name), cache, with: extras };
    if (by === "load") return loadWith(text, options, passes ? { passes } : {});
    if (!jobs.has(files)) jobs.set(files, startJob(nodeHost(), text, options, { passes: [] }));
    const job = jobs.get(files)!;
    const program = { ...job.program, optimized: optimize(job.program.plain, passes) };
    const { code } = emit({ ...job, program, target: targetFor({ ...options, format: by === "js" && "commonjs" }) });
    if (callLimit) return withCallLimit(code, /^function parse\$.*\{$/gm, callLimit) as Parser;
    let script = by === "js" ? code : `"use strict";${transformSync(code, { loader: "ts", format: "cjs" }).code}`;
    if (pausesOften) script = withConstant(script, "MOST_NESTED_STEPS", 1);
    if (shortestSubtree) script = withConstant(script, "SHORTEST_SUBTREE", shortestSubtree);
    if (script.includes("hasEffects: true")) script = withFailureLimit(script);
    const module = { exports: {} };
    new Function("module", "TooManyCalls", script)(module, TooManyCalls);
    return module.exports as Parser;
  };
  return files.length > 1 && (by === "load" || !jobs.has(files)) ? withFiles(files, buildIn) : buildIn(".");
}

function withConstant(script: string, name: string, value: number): string {
  const changed = script.replace(new RegExp(`(?<=const ${name} = )\\d+`), String(value));
  if (changed === script) throw new Error("The script has no such constant.");
  return changed;
}

const MOST_FAILURES = 20_000;

/** Where effects steer, a tree is made with no memos, and so may take exponential time. It then throws `TooManyCalls`. */
function withFailureLimit(script: string): string {
  const added = {
    newMachine: "fex$failures = 0;",
    backtrack: `if (++fex$failures > ${MOST_FAILURES}) throw new TooManyCalls();`,
  };
  return Object.entries(added).reduce((text, [name, statement]) => {
    const changed = text.replace(new RegExp(`^function ${name}\\([^{]*\\{`, "m"), (head) => head + statement);
    if (changed === text) throw new Error("The script has no such function.");
    return changed;
  }, `${script}\nlet fex$failures = 0;`);
}

const context = createContext();
const script = new Script("job()");

let isWatched = false;

/** Throws if the job runs for far longer than any job here should. Each watch starts a thread, so inner ones share it. */
export function withoutHanging<T>(job: () => T, seconds = 10): T {
  if (isWatched) return job();
  [context.job, isWatched] = [job, true];
  try {
    return script.runInContext(context, { timeout: seconds * 1000 }) as T;
  } finally {
    isWatched = false;
  }
}

export class TooManyCalls extends Error {}

/**
 * Evaluates a parser's script, and counts the calls of the functions whose heads match. Past the limit, a parse throws
 * `TooManyCalls`: unlike a timeout, at the same inputs on every machine.
 */
export function withCallLimit(script: string, heads: RegExp, limit: number): Pick<Parser, "parse" | "tryParse"> {
  const counting = script.replace(heads, "$& fex$count();");
  if (counting === script) throw new Error("The script has no such function.");
  let calls = 0;
  const count = () => {
    if (++calls > limit) throw new TooManyCalls();
  };
  const parser = new Function("fex$count", "module", "script", "return eval(script)")(count, {}, counting);
  return {
    parse: (input, options) => ((calls = 0), parser.parse(input, options)),
    tryParse: (input, options) => ((calls = 0), parser.tryParse(input, options)),
  };
}
