/** From a specifier to a grammar's text. */
import { dirname, isAbsolute, join, resolve } from "pathe";
import type { Problems } from "../ir/diagnostics.js";
import { grammarFile, placeIn, type SourceFile } from "../ir/source.js";
import type { Name } from "../syntax/tree.js";

const GRAMMAR_EXTENSIONS = [".peggy", ".pegjs", ".fex"];
const SCRIPT_EXTENSION = /\.[cm]?[jt]s$/;

/** Finds the grammar that `import … from specifier` or `#extends specifier` means in the grammar at the path `importer`. */
export type GrammarReader = (specifier: string, importer: string) => { path: string; text: string } | undefined;

export interface FindOptions {
  readGrammar?: GrammarReader | undefined;
  /** Gives one name for all paths that lead to the same file. */
  identify?: ((path: string) => string) | undefined;
  /** Told of the path of each imported or extended grammar, also when it is missing or has errors. */
  onImport?: (path: string) => void;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Whether it may name a package. */
export function isBare(specifier: string): boolean {
  return !isRelative(specifier) && !isAbsolute(specifier);
}

/** A specifier starts at the importer's real path. Where that makes no difference, the path stays as the user wrote it. */
export function importedPath(
  specifier: string,
  importer: string,
  identify: (path: string) => string = resolve,
): string {
  if (isAbsolute(specifier)) return specifier;
  const [written, real] = [join(dirname(importer), specifier), join(dirname(identify(importer)), specifier)];
  return identify(written) === identify(real) ? written : real;
}

/** `null` if there is none, which has been reported. */
export function findGrammar(
  importer: SourceFile,
  path: Name,
  verb: "import" | "extend",
  problems: Problems,
  { readGrammar, onImport, identify }: FindOptions,
): SourceFile | null {
  const refuse = (message: string): null => (problems.report("import", message, placeIn(importer, path)), null);
  const specifiers = candidates(importer, path.text);
  if (specifiers.length === 0)
    return refuse(`"${path.text}" is not a grammar. Code is imported inside the {{ module code }} block.`);
  const cannot = (cause: string): null => refuse(`Cannot ${verb} "${path.text}": ${cause}`);
  if (!readGrammar) return cannot('there are no files here. Supply it with the option "readGrammar".');

  const pathOf = (specifier: string): string => importedPath(specifier, importer.path, identify);
  for (const specifier of specifiers) {
    try {
      const found = readGrammar(specifier, importer.path);
      if (!found) continue;
      if (typeof found.path !== "string" || typeof found.text !== "string")
        return cannot('"readGrammar" must give { path, text }, or undefined.');
      onImport?.(found.path);
      return grammarFile(found.path, found.text);
    } catch (error) {
      onImport?.(pathOf(specifier));
      return cannot(error instanceof Error ? error.message : String(error));
    }
  }
  const paths = specifiers.map(pathOf);
  for (const missing of paths) onImport?.(missing);
  const elsewhere = isBare(path.text) ? ", and no package has it" : "";
  return cannot(`there is no ${paths.length > 1 ? "grammar source" : "file"} ${paths.join(" or ")}${elsewhere}.`);
}

export function isScript(path: string): boolean {
  return SCRIPT_EXTENSION.test(path);
}

/** Peggy imports compiled parsers; fex links the source that lies beside one. */
function candidates(importer: SourceFile, specifier: string): string[] {
  if (!isScript(specifier)) return [specifier];
  if (!importer.dialect.importsCompiledParsers) return [];
  return GRAMMAR_EXTENSIONS.map((extension) => specifier.replace(SCRIPT_EXTENSION, extension));
}
