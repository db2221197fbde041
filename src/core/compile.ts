import { basename, relative } from "pathe";
import { parseCode } from "../code/parse.js";
import { assemble, blame, type Assembly } from "../codegen/assembly/assemble.js";
import type { Skeleton } from "../codegen/assembly/fragments.js";
import { encodeSourceMap, mappingsOf, type SourceMap } from "../codegen/assembly/source-map.js";
import { toJavaScript } from "../codegen/javascript/formats.js";
import { generateDeclarations } from "../codegen/module/declarations.js";
import { generateModule } from "../codegen/module/index.js";
import { RUNTIMES } from "../codegen/runtime-source.js";
import { errorAt, type Diagnostic } from "../ir/diagnostics.js";
import type { SourceFile } from "../ir/source.js";
import { pathsOf } from "../resolve/unit.js";
import type { Job } from "./job.js";
import { realFolder } from "./specifiers.js";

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
  /** The paths of the grammar and of all grammars that it extends or imports. */
  files: string[];
}

/** A caller that has a formatter passes the `skeleton`. Throws `GrammarError` for syntax errors in the grammar's code. */
export function emit(job: Job, skeleton: Skeleton = generateModule(job.program, job.target.language)): CompileResult {
  const { host, options, target, program } = job;
  const isTypeScript = target.language === "ts";
  const module = isTypeScript ? checked(assemble(skeleton), job) : packaged(assemble(skeleton), job);
  const result: CompileResult = {
    code: module.text,
    diagnostics: job.warnings,
    files: pathsOf(program.units),
  };
  if (options.sourceMap) {
    const folder = realFolder(target.path, host);
    const nameOf = ({ path }: SourceFile): string => relative(folder, host.identify?.(path) ?? path);
    result.map = encodeSourceMap(mappingsOf(module), basename(target.path), nameOf);
  }
  if (options.runtime !== undefined) {
    const text = RUNTIMES[target.language].asModule();
    result.runtime = target.format === "es" ? text : packaged({ text, regions: [] }, job).text;
  }
  if (options.declarations && !isTypeScript) {
    const declarations = generateDeclarations(program);
    if (declarations !== undefined) result.declarations = declarations;
    if (options.runtime !== undefined) result.runtimeDeclarations = RUNTIMES.declarations.asModule();
  }
  return result;
}

/** Throws for the first error that is certain. The user's own compiler finds the others. */
function checked(module: Assembly, { root, target }: Job): Assembly {
  if (!target.pretty || !module.regions.some(({ copied }) => copied)) return module;
  const error = parseCode(module.text).errors.find(({ isDoubtful }) => !isDoubtful);
  if (error) throw errorAt("syntax", error.message, blame(module, root, error.at, error.at + 1));
  return module;
}

function packaged(module: Assembly, { host, root, options, target: { format }, program }: Job): Assembly {
  const packaging = { format, exportVar: options.exportVar, dependencies: program.settings.dependencies };
  const script = toJavaScript({ module, root, transpile: host.transpile }, packaging);
  if (format !== "es") host.checkScript?.(script, root);
  return script;
}
