import { randomUUID } from "node:crypto";
import { readFile, rename, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { SourceMap } from "../../codegen/assembly/source-map.js";
import { startJob } from "../../core/job.js";
import { errorAt, GrammarError, type Diagnostic } from "../../ir/diagnostics.js";
import { sourceFile } from "../../ir/source.js";
import { checkerDeclarations } from "../compile.js";
import { isForeign, leftAlone } from "../declaration-files.js";
import { decodeText, EncodingError } from "../decode.js";
import { realPath } from "../files.js";
import { nodeHost } from "../host.js";
import { emitWithDefault } from "./default-export.js";
import type { PluginOptions } from "./options.js";
import { GRAMMAR_FILE } from "./requests.js";

export interface Build {
  /** Missing if there are errors. */
  module?: { code: string; map: SourceMap };
  errors: Diagnostic[];
  warnings: Diagnostic[];
  /** A warning that has no place in a grammar. */
  notice?: string;
  /** The imported grammars. Broken and missing ones too, since mending them must start a new build. */
  watchFiles: string[];
}

export async function buildGrammar(filename: string, options: PluginOptions): Promise<Build> {
  const watchFiles: string[] = [];
  try {
    const job = startJob(
      nodeHost(),
      await readGrammar(filename),
      {
        ...options,
        filename,
        output: `${filename}.js`,
        keepImports: true,
        sourceMap: true,
        declarations: options.declarations && !/[\\/]node_modules[\\/]/.test(filename),
      },
      { onImport: (path) => watchFiles.push(resolve(path)) },
    );
    const { code, map, declarations, defaultDeclaration, diagnostics } = emitWithDefault(job);
    const build = { module: { code, map: map! }, errors: [], warnings: diagnostics, watchFiles };
    if (!job.options.declarations) return build;
    const path = filename.replace(GRAMMAR_FILE, ".d.$1.ts");
    if (isForeign(path)) return { ...build, notice: leftAlone(path) };
    await update(realPath(path), (declarations ?? (await checkerDeclarations(job))) + defaultDeclaration);
    return build;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const only = (wanted: string): Diagnostic[] => error.diagnostics.filter(({ severity }) => severity === wanted);
    return { errors: only("error"), warnings: only("warning"), watchFiles };
  }
}

async function readGrammar(path: string): Promise<string> {
  try {
    return decodeText(await readFile(path), path);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw errorAt("syntax", error.message, { file: sourceFile(path, ""), start: 0, end: 0 });
  }
}

/** Leaves an unchanged file alone, since a write would wake every watcher again. */
async function update(path: string, text: string): Promise<void> {
  if (text === (await readFile(path, "utf8").catch(() => undefined))) return;
  const draft = `${path}.${randomUUID()}.tmp`;
  await writeFile(draft, text);
  await rename(draft, path);
}
