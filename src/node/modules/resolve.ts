import { isAbsolute } from "node:path";
import { unescape } from "node:querystring";
import { pathToFileURL } from "node:url";
import { moduleResolve } from "import-meta-resolve";
import { isRelative } from "../../resolve/find-grammar.js";
import { isFile } from "../files.js";

export const TYPESCRIPT_FILE = /\.m?ts$/;

/** Finds a module as Node does, and a TypeScript file as `tsc` does. Throws an error with Node's `code`. */
export function resolveModule(specifier: string, importer: URL): URL {
  try {
    return moduleResolve(isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier, importer);
  } catch (error) {
    if (!isRelative(specifier)) throw error;
    const found = [specifier.replace(/\.(m?)js$/, ".$1ts"), ...IMPLIED_ENDINGS.map((ending) => specifier + ending)]
      .map((candidate) => new URL(candidate, importer))
      .find(isFile);
    if (!found) throw error;
    return found;
  }
}

const IMPLIED_ENDINGS = [".ts", ".js", "/index.ts", "/index.js"];

const SCRIPT_ENDINGS = [".js", ".mjs", ".cjs", ".jsx", ".json", ".node"];
const DECLARATION_ENDINGS = [".d.ts", ".d.mts", ".d.cts"];
const TYPED_ENDINGS = { js: DECLARATION_ENDINGS, ts: [...DECLARATION_ENDINGS, ".ts", ".mts", ".cts", ".tsx"] };

/** Whether Node, `tsc` or a bundler would find a module there. Only from TypeScript does `x.js` lead to `x.ts`. */
export function hasModule(path: string, language: "ts" | "js"): boolean {
  const file = path.replace(/[?#][^/]*$/, "");
  const candidates = [
    ...[path, file, unescape(file), `${file}/package.json`],
    ...SCRIPT_ENDINGS.flatMap((ending) => [file + ending, `${file}/index${ending}`]),
    ...TYPED_ENDINGS[language].flatMap((ending) => [
      file.replace(/\.[cm]?jsx?$/, "") + ending,
      `${file}/index${ending}`,
    ]),
  ];
  return candidates.some(isFile);
}
