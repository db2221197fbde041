import { existsSync, readFileSync } from "node:fs";
import { normalize } from "node:path";
import type { Host } from "../core/host.js";
import { importedPath, isBare } from "../resolve/find-grammar.js";
import { decodeSource } from "./decode.js";
import { isFile, realPath } from "./files.js";
import { Modules } from "./modules/loader.js";
import { packagedGrammar } from "./modules/packages.js";
import { hasModule } from "./modules/resolve.js";
import { compileScript } from "./modules/script.js";
import { transpile } from "./typescript/transpile.js";

/** `encoding` is for imported grammars that are not in UTF-8. */
export function nodeHost(encoding?: string): Host {
  const host: Host = {
    readGrammar(specifier, importer) {
      const places = [importedPath(specifier, importer, realPath), importedPath(specifier, importer)];
      const beside = places.map(normalize).find(existsSync);
      const inPackage =
        isBare(specifier) && !(beside && isFile(beside)) ? packagedGrammar(specifier, importer) : undefined;
      const path = inPackage ?? beside;
      return path === undefined ? undefined : { path, text: decodeSource(readFileSync(path), path, encoding) };
    },
    identify: realPath,
    hasModule,
    transpile,
    compileScript,
    checkScript: (script, root) => void compileScript(script, root, []),
    environmentOf: (file) => new Modules(host).environmentOf(file.path),
  };
  return host;
}
