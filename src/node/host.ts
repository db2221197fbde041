import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Host } from "../core/host.js";
import { decodeSource } from "./decode.js";
import { Modules } from "./modules/loader.js";
import { compileScript } from "./modules/script.js";
import { transpile } from "./typescript/transpile.js";

/** `encoding` is for imported grammars that are not in UTF-8. */
export function nodeHost(encoding?: string): Host {
  const host: Host = {
    readGrammar(specifier, importer) {
      const path = isAbsolute(specifier) ? specifier : join(dirname(importer), specifier);
      return existsSync(path) ? { path, text: decodeSource(readFileSync(path), path, encoding) } : undefined;
    },
    identify: (path) => (existsSync(path) ? realpathSync(path) : resolve(path)),
    transpile,
    compileScript,
    checkScript: (script, root) => void compileScript(script, root, []),
    environmentOf: (file) => new Modules(host).environmentOf(file.path),
  };
  return host;
}
