import { basename, dirname, resolve } from "node:path";
import { assemble, type Assembly } from "../codegen/assembly/assemble.js";
import { encodeSourceMap, mappingsOf, type Mapping, type SourceMap } from "../codegen/assembly/source-map.js";
import { RUNTIMES } from "../codegen/runtime-source.js";
import { translate, type TranslateOptions, type Translation } from "../core/pipeline.js";
import { relativePath, rootFile, settingsFor, targetFor, type CompileOptions, type Target } from "../core/settings.js";
import type { Diagnostic } from "../ir/diagnostics.js";
import type { Settings } from "../ir/options.js";
import type { SourceFile } from "../ir/source.js";

export interface CompileResult {
  code: string;
  /** With `sourceMap`. The code has no comment that points to it. */
  map?: SourceMap;
  /** With `declarations`, for JavaScript. */
  declarations?: string;
  /** With `runtime`: the text of that file. */
  runtime?: string;
  /** With `runtime` and `declarations`: the declarations of that file. */
  runtimeDeclarations?: string;
  /** The warnings. */
  diagnostics: Diagnostic[];
  /** The paths of the grammar and of all grammars that it imports. */
  files: string[];
}

interface Job {
  root: SourceFile;
  options: CompileOptions;
  settings: Settings;
  target: Target;
  translation: Translation;
}

type Texts = Omit<CompileResult, "map" | "diagnostics" | "files"> & { mappings: () => Mapping[] };

/** Compiles a grammar to the text of a module. Writes nothing, and runs none of the grammar's code. */
export function compile(source: string, options: CompileOptions = {}): Promise<CompileResult> {
  return compileGrammar(source, options);
}

export async function compileGrammar(
  source: string,
  options: CompileOptions = {},
  hooks: TranslateOptions = {},
): Promise<CompileResult> {
  const settings = settingsFor(options);
  const target = targetFor(options);
  const root = rootFile(source, options);
  const translation = translate(root, settings, hooks);
  const emit = target.language === "ts" ? emitTypeScript : emitJavaScript;
  const { mappings, ...texts } = await emit({ root, options, settings, target, translation });
  const nameOf = ({ path }: SourceFile): string => relativePath(dirname(target.path), path);
  return {
    ...texts,
    ...(options.sourceMap && { map: encodeSourceMap(mappings(), basename(target.path), nameOf) }),
    diagnostics: translation.warnings,
    files: translation.files.map(({ path }) => path),
  };
}

// Prettier and the TypeScript compiler each take longer to load than most grammars take to compile.

async function emitTypeScript({ root, options, target, translation: { skeleton } }: Job): Promise<Texts> {
  const prettier = target.pretty ? await import("./typescript/format.js") : undefined;
  const assembly = assemble({ ...skeleton, text: (await prettier?.formatTypeScript(skeleton.text)) ?? skeleton.text });
  await prettier?.checkSyntax(assembly, root);
  return {
    code: assembly.text,
    mappings: () => mappingsOf(assembly),
    ...(options.runtime !== undefined && { runtime: RUNTIMES.ts.asModule() }),
  };
}

async function emitJavaScript(job: Job): Promise<Texts> {
  const { root, options, settings, target, translation } = job;
  const { toJavaScript } = await import("./typescript/module-formats.js");
  const packaging = { format: target.format, exportVar: options.exportVar, dependencies: settings.dependencies };
  const assembly = assemble(translation.skeleton);
  return {
    ...toJavaScript(assembly, root, packaging),
    ...(options.runtime !== undefined && {
      runtime: toJavaScript({ text: RUNTIMES.ts.asModule(), regions: [] }, root, { ...packaging, dependencies: {} })
        .code,
    }),
    ...(options.declarations && (await emitDeclarations(assembly, job))),
  };
}

async function emitDeclarations(
  { text }: Assembly,
  { root, options: { runtime }, target, translation }: Job,
): Promise<Pick<CompileResult, "declarations" | "runtimeDeclarations">> {
  const { annotatedDeclarations, inferredDeclarations } = await import("./typescript/declarations.js");
  const { withinStack } = await import("./typescript/strip.js");
  const unwritten = runtime === undefined ? {} : { [resolve(runtime.replace(/js$/, "ts"))]: RUNTIMES.ts.asModule() };
  return {
    declarations: withinStack(root, () =>
      translation.typed ? inferredDeclarations(text, standInPath(target), unwritten) : annotatedDeclarations(text),
    ),
    ...(runtime !== undefined && { runtimeDeclarations: annotatedDeclarations(RUNTIMES.ts.asModule()) }),
  };
}

/** Where the type checker is to see the module: in the output's folder, under a name that hides no real file. */
export function standInPath({ path }: Target): string {
  return resolve(`${path}.fex.${/\.m[jt]s$/.test(path) ? "mts" : "ts"}`);
}
