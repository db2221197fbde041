import { statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { moduleResolve } from "import-meta-resolve";

export const TYPESCRIPT_FILE = /\.m?ts$/;

/** Finds a module as Node does, and a TypeScript file as `tsc` does. Throws an error with Node's `code`. */
export function resolveModule(specifier: string, importer: URL): URL {
  try {
    return moduleResolve(isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier, importer);
  } catch (error) {
    if (!/^\.\.?(\/|$)/.test(specifier)) throw error;
    const found = [specifier.replace(/\.(m?)js$/, ".$1ts"), ...IMPLIED_ENDINGS.map((ending) => specifier + ending)]
      .map((candidate) => new URL(candidate, importer))
      .find(isFile);
    if (!found) throw error;
    return found;
  }
}

const IMPLIED_ENDINGS = [".ts", ".js", "/index.ts", "/index.js"];

function isFile(url: URL): boolean {
  try {
    return statSync(url).isFile();
  } catch {
    return false;
  }
}
