/** What `compile` adds to `compileSync`. Its libraries each take longer to load than most grammars take to compile. */
import { resolve } from "node:path";
import { assemble } from "../codegen/assembly/assemble.js";
import { header } from "../codegen/module/frame.js";
import { generateModule } from "../codegen/module/index.js";
import { isTyped } from "../codegen/program.js";
import { RUNTIMES } from "../codegen/runtime-source.js";
import { emit, type CompileResult } from "../core/compile.js";
import type { Job } from "../core/job.js";
import type { Target } from "../core/settings.js";
import { realFolder } from "../core/specifiers.js";
import { isRelative } from "../resolve/find-grammar.js";
import { realPath } from "./files.js";
import { withinStack } from "./typescript/transpile.js";

export async function compileJob(job: Job): Promise<CompileResult> {
  const { options, target, program } = job;
  if (target.language === "ts") {
    const skeleton = generateModule(program);
    if (!target.pretty) return emit(job, skeleton);
    const { formatTypeScript } = await import("./typescript/format.js");
    return emit(job, { ...skeleton, text: await formatTypeScript(skeleton.text) });
  }
  const result = emit(job);
  if (options.declarations) result.declarations ??= await checkerDeclarations(job);
  return result;
}

export async function checkerDeclarations(job: Job): Promise<string> {
  const { root, options, target, program } = job;
  const { runtime } = options;
  const { annotatedDeclarations, inferredDeclarations } = await import("./typescript/declarations.js");
  const { text } = assemble(generateModule(program));
  const unwritten = runtime === undefined ? {} : { [realPath(runtime).replace(/js$/, "ts")]: RUNTIMES.ts.asModule() };
  const declarations = withinStack(root, () =>
    isTyped(program)
      ? inferredDeclarations(text, standInPath(target), unwritten, mergedFolders(job))
      : annotatedDeclarations(text),
  );
  return `${header(program)}\n\n${declarations}`;
}

/** Imports that were not adapted name what the build will put beside the output. Their types are beside the grammar. */
function mergedFolders({ host, root, target, program: { units, settings } }: Job): string[] {
  const folder = realFolder(target.path, host);
  const isLeft = (specifier: string, path: string): boolean =>
    resolve(folder, settings.relocate(specifier, path)) !== resolve(realFolder(path, host), specifier);
  const hasLeft = units.some(({ file, code }) =>
    code.moduleCode.imports.some(({ specifier }) => isRelative(specifier) && isLeft(specifier, file.path)),
  );
  return hasLeft ? [realFolder(root.path, host), folder] : [];
}

/** Where the type checker is to see the module: in the output's folder, under a name that hides no real file. */
export function standInPath({ path }: Target): string {
  return `${realPath(path)}.fex.${/\.m[jt]s$/.test(path) ? "mts" : "ts"}`;
}
