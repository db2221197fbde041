import { assemble } from "../codegen/assembly/assemble.js";
import { RUNTIMES } from "../codegen/runtime-source.js";
import type { Parser } from "../core/parser.js";
import { translate, type TranslateOptions } from "../core/pipeline.js";
import { checkOptions, rootFile, settingsFor, type CompileOptions, type GrammarOptions } from "../core/settings.js";
import type { Diagnostic } from "../ir/diagnostics.js";
import { EXTRAS } from "../ir/options.js";
import type { Place } from "../ir/source.js";
import type { Runnable } from "./typescript/evaluate.js";

export interface Loaded<Value> {
  parser: Parser<Value>;
  diagnostics: Diagnostic[];
  /** Where in the grammar an exception from its code was thrown. */
  placeOf: (error: unknown) => Place | undefined;
}

const RUNTIME_SPECIFIER = "fex:runtime";

/** Stripping the runtime costs more than stripping most parsers, so it is done once. Each parser runs its own copy. */
let runtime: Runnable | undefined;

/** Compiles a grammar and runs its module in memory. The parser has every extra. */
export async function load<Value = unknown>(source: string, options: GrammarOptions = {}): Promise<Parser<Value>> {
  return (await loadGrammar<Value>(source, options)).parser;
}

export async function loadGrammar<Value = unknown>(
  source: string,
  options: CompileOptions = {},
  { coverage = false, ...hooks }: TranslateOptions & { coverage?: boolean | undefined } = {},
): Promise<Loaded<Value>> {
  checkOptions(options);
  const { filename, maxDepth, allowedStartRules, cache, dependency } = options;
  const settings = settingsFor({ filename, maxDepth, allowedStartRules, cache, dependency, with: EXTRAS });
  const root = rootFile(source, options);
  const { skeleton, warnings } = translate(root, { ...settings, coverage, runtimeSpecifier: RUNTIME_SPECIFIER }, hooks);

  const { Evaluation, placeOfThrow, prepare, prepareFile } = await import("./typescript/evaluate.js");
  runtime ??= prepareFile("fex-runtime", RUNTIMES.ts.asModule());
  const module = prepare(assemble(skeleton), root);
  const parser = await new Evaluation(new Map([[RUNTIME_SPECIFIER, runtime]])).run(module);
  return { parser: parser as Parser<Value>, diagnostics: warnings, placeOf: (error) => placeOfThrow(module, error) };
}
