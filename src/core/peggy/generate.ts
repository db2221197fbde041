/** Peggy's `generate`, on fex's compiler. */
import { GrammarError as FexGrammarError, type Diagnostic } from "../../ir/diagnostics.js";
import { FEX, PEGGY } from "../../ir/dialect.js";
import { grammarFile, type SourceFile } from "../../ir/source.js";
import type { SourceLocation } from "../../runtime/errors/location.js";
import { emit } from "../compile.js";
import type { Host } from "../host.js";
import { startJob, type Hooks, type Job } from "../job.js";
import { startLoading } from "../load.js";
import type { Parser } from "../parser.js";
import { OptionError, type GrammarOptions } from "../settings.js";
import { joinSources } from "./sources.js";

export interface SourceText {
  /** What errors call it. */
  source?: unknown;
  text: string;
}

export interface GenerateOptions {
  output?: "parser" | "source" | undefined;
  allowedStartRules?: readonly string[] | undefined;
  cache?: boolean | undefined;
  trace?: boolean | undefined;
  /** What errors call the grammar. If it is a path, imports start there, and `.fex` picks that dialect. */
  grammarSource?: unknown;
  /** Only for the output `source`. Default: `bare`, an expression whose value is the parser. */
  format?: (typeof FORMATS)[number] | undefined;
  dependencies?: Readonly<Record<string, string>> | undefined;
  exportVar?: string | null | undefined;
  warning?: ((stage: string, message: string, location: SourceLocation) => void) | undefined;
  /** As in Peggy, options that it does not know are ignored. */
  [name: string]: unknown;
}

export type GeneratedParser = Pick<Parser, "parse" | "tryParse" | "SyntaxError" | "ParseError" | "StartRules">;

export interface Generate {
  (grammar: string | readonly SourceText[], options: GenerateOptions & { output: "source" }): string;
  (
    grammar: string | readonly SourceText[],
    options?: GenerateOptions & { output?: "parser" | undefined },
  ): GeneratedParser;
  (grammar: string | readonly SourceText[], options?: GenerateOptions): GeneratedParser | string;
}

/** fex's error, with the members that Peggy's has. */
export class GrammarError extends FexGrammarError {
  /** Of the first error. */
  readonly location: SourceLocation;

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics);
    this.location = diagnostics.find(({ severity }) => severity === "error")!.location;
  }

  /** The message holds the code frames already, so the sources are not needed. */
  format(_sources?: readonly SourceText[]): string {
    return this.message;
  }
}

const FORMATS = ["bare", "commonjs", "es", "umd", "amd", "globals"] as const;

export function generatorFor(host: Host): Generate {
  return ((grammar: string | readonly SourceText[], options: GenerateOptions = {}) => {
    checkPeggyOptions(options);
    const files = sourceFiles(grammar, options.grammarSource);
    let traceBack = (found: Diagnostic): Diagnostic => found;
    try {
      const joined = joinSources(files);
      traceBack = joined.traceBack;
      const { job, finish } = start(host, joined.text, files[0]!, options);
      for (const { message, location } of job.warnings.map(traceBack)) options.warning?.("check", message, location);
      return finish();
    } catch (error) {
      throw error instanceof FexGrammarError ? new GrammarError(error.diagnostics.map(traceBack)) : error;
    }
  }) as Generate;
}

function start(
  host: Host,
  text: string,
  { path, dialect }: SourceFile,
  peggy: GenerateOptions,
): { job: Job; finish: () => unknown } {
  const { allowedStartRules, cache, dependencies, format = "bare", exportVar } = peggy;
  const options: GrammarOptions = {
    filename: path,
    allowedStartRules,
    cache: Boolean(cache),
    dependency: dependencies ?? undefined,
  };
  const hooks: Hooks = { dialect, settings: { extras: peggy.trace ? ["trace"] : [] } };
  if (peggy.output !== "source") {
    const { job, instance } = startLoading(host, text, options, hooks);
    // A plain object, since callers replace `parse` with a wrapper.
    return { job, finish: () => ({ ...instance.runSync() }) };
  }
  const job = startJob(host, text, { ...options, language: "js" }, hooks);
  const packaged = {
    ...job,
    options: { ...job.options, exportVar: exportVar ?? undefined },
    target: { ...job.target, format },
  };
  return { job, finish: () => emit(packaged).code };
}

function checkPeggyOptions({ output = "parser", format = "bare", plugins, exportVar }: GenerateOptions): void {
  if (output !== "parser" && output !== "source")
    throw new OptionError(
      `The output must be "parser" or "source", not "${output}". For a source map, use "compileSync".`,
    );
  if (Array.isArray(plugins) && plugins.length > 0)
    throw new OptionError("Peggy's plugins work on Peggy's own compiler, so fex cannot run them.");
  if (!FORMATS.includes(format))
    throw new OptionError(`There is no format "${format}". The formats are ${FORMATS.join(", ")}.`);
  if (output === "source" && format === "globals" && !exportVar)
    throw new OptionError('The format "globals" needs an "exportVar".');
}

function sourceFiles(grammar: string | readonly SourceText[], grammarSource: unknown): SourceFile[] {
  const sources = typeof grammar === "string" ? [{ source: grammarSource, text: grammar }] : grammar;
  if (!Array.isArray(sources) || sources.length === 0 || sources.some((each) => typeof each?.text !== "string"))
    throw new OptionError("The grammar must be given as a string, or as a list of { source, text }.");
  return sources.map(({ source, text }: SourceText, index) => {
    const path = String(source ?? "") || `grammar${index || ""}.peggy`;
    return grammarFile(path, text, sources.length === 1 && path.endsWith(".fex") ? FEX : PEGGY);
  });
}
