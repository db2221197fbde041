import { isAbsolute, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { moduleResolve } from "import-meta-resolve";
import { isScript } from "../../resolve/find-grammar.js";
import { nearestFile, realPath } from "../files.js";
import { ownFolder } from "./own-folder.cjs";

/** The path of a grammar in a package, by Node's rules. Throws if the package has something else by that name. */
export function packagedGrammar(specifier: string, importer: string): string | undefined {
  // The grammars that come with fex are also there where it runs from elsewhere, as with `npx`.
  const found =
    resolveFile(specifier, pathToFileURL(realPath(importer))) ??
    (specifier.startsWith("fex-peg/grammar/")
      ? nearestFile(ownFolder(), [specifier.replace("fex-peg/", "")])
      : undefined);
  if (found && isScript(found)) throw new Error("that is code, which is imported inside the {{ module code }} block.");
  return found && (isAbsolute(importer) ? found : relative(".", found));
}

function resolveFile(specifier: string, importer: URL): string | undefined {
  try {
    const url = moduleResolve(specifier, importer);
    return url.protocol === "file:" ? fileURLToPath(url) : undefined;
  } catch (error) {
    if ((error as { code?: unknown }).code !== "ERR_PACKAGE_PATH_NOT_EXPORTED") return undefined;
    throw new Error('its package does not list it under "exports".', { cause: error });
  }
}
