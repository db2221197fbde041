/** `fex-peg/jest`: a transformer, so that tests can import grammars. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { VERSION } from "../../../generated/embedded.js";
import type { SourceMap } from "../../codegen/assembly/source-map.js";
import { emit } from "../../core/compile.js";
import { startJob } from "../../core/job.js";
import { rootFile } from "../../core/settings.js";
import { Problems } from "../../ir/diagnostics.js";
import { link } from "../../resolve/link.js";
import { decodeText } from "../decode.js";
import { nodeHost } from "../host.js";
import { emitWithDefault } from "./default-export.js";
import { checkPluginOptions, type PluginOptions } from "./options.js";

export type TransformerOptions = Omit<PluginOptions, "declarations">;

/** What Jest tells a transformer. */
interface Context {
  /** Whether Jest wants an ES module. */
  supportsStaticESM?: boolean;
  instrument?: boolean;
  configString?: string;
}

export interface Transformer {
  process(source: string, path: string, context?: Context): { code: string; map: SourceMap };
  getCacheKey(source: string, path: string, context?: Context): string;
}

export function createTransformer(options: TransformerOptions = {}): Transformer {
  checkPluginOptions(options);
  const host = nodeHost();
  // Jest has taken the file for UTF-8, which it may not be.
  const read = (source: string, path: string): string =>
    source.includes("\uFFFD") ? decodeText(readFileSync(path), path) : source;
  return {
    process(source, filename, { supportsStaticESM } = {}) {
      const format = supportsStaticESM ? "es" : "commonjs";
      const job = startJob(host, read(source, filename), {
        ...options,
        filename,
        language: "js",
        format,
        keepImports: true,
        sourceMap: true,
      });
      const { code, map } = supportsStaticESM ? emitWithDefault(job) : emit(job);
      return { code, map: { ...map!, sources: map!.sources.map((path) => resolve(dirname(filename), path)) } };
    },
    getCacheKey(source, filename, { supportsStaticESM, instrument, configString } = {}) {
      const root = rootFile(read(source, filename), { filename });
      // A parser holds the grammars that it imports, and Jest does not know of those.
      const files = link(root, new Problems(), { ...host, tolerant: true }).map(({ file }) => [file.path, file.text]);
      const facts = [VERSION, options, supportsStaticESM, instrument, configString, files];
      return createHash("sha256").update(JSON.stringify(facts)).digest("hex");
    },
  };
}

export default { createTransformer, ...createTransformer() };
