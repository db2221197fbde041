/** `fex-peg/core`: the compiler as functions of text. It reads no file, and runs wherever JavaScript does. */
import { analyzeWith, type GrammarAnalysis } from "./analyze.js";
import { emit, type CompileResult } from "./compile.js";
import { BARE_HOST } from "./host.js";
import { startJob } from "./job.js";
import { startLoading } from "./load.js";
import type { Parser } from "./parser.js";
import type { CompileOptions, GrammarOptions, LoadOptions } from "./settings.js";

export * from "./public.js";

/** Compiles a grammar to the unformatted text of a module. Runs none of the grammar's code. */
export function compileSync(source: string, options: CompileOptions = {}): CompileResult {
  return emit(startJob(BARE_HOST, source, options));
}

/** Compiles a grammar and runs its module in memory. The parser has every extra. */
export function loadSync<Value = unknown, Input = string>(
  source: string,
  options: LoadOptions = {},
): Parser<Value, Input> {
  return startLoading(BARE_HOST, source, options).instance.runSync() as Parser<Value, Input>;
}

/** The problems, rules, references and types of a grammar in any state. Runs none of the grammar's code. */
export function analyze(source: string, options: GrammarOptions = {}): GrammarAnalysis {
  return analyzeWith(BARE_HOST, source, options);
}
