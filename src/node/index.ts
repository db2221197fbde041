/** `fex-peg`: all of `fex-peg/core`, reading files, and the functions that need a formatter, a type checker or `import`. */
import { analyzeWith, type GrammarAnalysis } from "../core/analyze.js";
import { emit, type CompileResult } from "../core/compile.js";
import { startJob } from "../core/job.js";
import { startLoading } from "../core/load.js";
import type { Parser } from "../core/parser.js";
import type { CompileOptions, GrammarOptions, LoadOptions } from "../core/settings.js";
import { compileJob } from "./compile.js";
import { nodeHost } from "./host.js";

export * from "../core/public.js";

/** Compiles a grammar to the text of a module. Writes nothing, and runs none of the grammar's code. */
export async function compile(source: string, options: CompileOptions = {}): Promise<CompileResult> {
  return compileJob(startJob(nodeHost(), source, options));
}

/** As `compile`, but unformatted and without inferred declarations. */
export function compileSync(source: string, options: CompileOptions = {}): CompileResult {
  return emit(startJob(nodeHost(), source, options));
}

/** Compiles a grammar and runs its module in memory. The parser has every extra. */
export async function load<Value = unknown, Input = string>(
  source: string,
  options: LoadOptions = {},
): Promise<Parser<Value, Input>> {
  return (await startLoading(nodeHost(), source, options).instance.run()) as Parser<Value, Input>;
}

/** As `load`. The grammar's code cannot use `await` outside a function. */
export function loadSync<Value = unknown, Input = string>(
  source: string,
  options: LoadOptions = {},
): Parser<Value, Input> {
  return startLoading(nodeHost(), source, options).instance.runSync() as Parser<Value, Input>;
}

/** The problems, rules, references and types of a grammar in any state. Runs none of the grammar's code. */
export function analyze(source: string, options: GrammarOptions = {}): GrammarAnalysis {
  return analyzeWith(nodeHost(), source, options);
}
