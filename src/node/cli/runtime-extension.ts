import { basename, dirname } from "node:path";
import { targetFor, type CompileOptions } from "../../core/settings.js";
import { nearestFile, realPath } from "../files.js";

/**
 * How a parser is to name a TypeScript runtime. Node and Deno find it only as `.ts`, which `tsc` refuses unless it is
 * told otherwise. So it is `.js` only under a tsconfig.json that does not allow `.ts`.
 */
export async function runtimeExtensionFor(options: CompileOptions): Promise<"ts" | "js" | undefined> {
  if (options.runtimeExtension || !options.runtime?.endsWith("ts")) return options.runtimeExtension;
  const folder = dirname(realPath(targetFor(options).path));
  const nearest = nearestFile(folder, ["deno.json", "deno.jsonc", "tsconfig.json"]);
  if (!nearest || basename(nearest) !== "tsconfig.json") return "ts";
  const { findConfig } = await import("../typescript/config.js");
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = findConfig(folder)?.options ?? {};
  return allowImportingTsExtensions || rewriteRelativeImportExtensions ? "ts" : "js";
}
