import { dirname, isAbsolute, join, resolve } from "pathe";
import type { Problems } from "../ir/diagnostics.js";
import { grammarFile, placeIn, type SourceFile } from "../ir/source.js";
import { readSyntax, salvageSyntax } from "../syntax/read.js";
import type { FileSyntax, ImportSyntax, Name } from "../syntax/tree.js";
import { suggestion } from "./suggest.js";
import { defaultRule, newUnit, ownRule, type Unit } from "./unit.js";

const GRAMMAR_EXTENSIONS = [".peggy", ".pegjs", ".fex"];
const SCRIPT_EXTENSION = /\.[cm]?[jt]s$/;

/** Finds the grammar that `import … from specifier` means in the grammar at the path `importer`. */
export type GrammarReader = (specifier: string, importer: string) => { path: string; text: string } | undefined;

export interface LinkOptions {
  readGrammar?: GrammarReader | undefined;
  /** Gives one name for all paths that lead to the same file. */
  identify?: ((path: string) => string) | undefined;
  /** Told of each imported grammar's path, also when it is missing or has errors. */
  onImport?: (path: string) => void;
  /** Go on after syntax errors, with what is left of each file. */
  tolerant?: boolean;
}

/** Reads the root and every grammar that it imports, and fills in their scopes. The root comes first. */
export function link(root: SourceFile, problems: Problems, options: LinkOptions = {}): Unit[] {
  const { identify = resolve, tolerant = false } = options;
  const units = new Map<string, Unit>();
  const unitOf = (file: SourceFile): Unit => {
    const key = identify(file.path);
    if (!units.has(key)) units.set(key, open(file, (tolerant ? salvageSyntax : readSyntax)(file, problems), problems));
    return units.get(key)!;
  };
  unitOf(root);
  for (const unit of units.values()) {
    for (const statement of unit.syntax.imports) {
      const file = importedFile(unit.file, statement.path, problems, options);
      bindImports(unit, statement, file && unitOf(file), problems);
    }
  }
  return [...units.values()];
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
function importedFile(
  importer: SourceFile,
  path: Name,
  problems: Problems,
  { readGrammar, onImport, identify }: LinkOptions,
): SourceFile | null {
  const refuse = (message: string): null => (problems.report("import", message, placeIn(importer, path)), null);
  const specifiers = candidates(importer, path.text);
  if (specifiers.length === 0)
    return refuse(`"${path.text}" is not a grammar. Code is imported inside the {{ module code }} block.`);
  const cannot = (cause: string): null => refuse(`Cannot import "${path.text}": ${cause}`);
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
  return cannot(`there is no ${paths.length > 1 ? "grammar source" : "file"} ${paths.join(" or ")}.`);
}

/** Peggy imports compiled parsers; fex links the source that lies beside one. */
function candidates(importer: SourceFile, specifier: string): string[] {
  if (!SCRIPT_EXTENSION.test(specifier)) return [specifier];
  if (!importer.dialect.importsCompiledParsers) return [];
  return GRAMMAR_EXTENSIONS.map((extension) => specifier.replace(SCRIPT_EXTENSION, extension));
}

function open(file: SourceFile, syntax: FileSyntax, problems: Problems): Unit {
  const unit = newUnit(file, syntax, problems);
  for (const definition of unit.definitions) {
    if (claim(unit, definition.syntax.name, problems)) unit.scope.set(definition.syntax.name.text, definition);
  }
  return unit;
}

function claim(unit: Unit, name: Name, problems: Problems): boolean {
  if (!unit.scope.has(name.text)) return true;
  const other = ownRule(unit, name.text)?.syntax.name;
  const related = other && { message: "It is also defined here.", place: placeIn(unit.file, other) };
  const message = `There is already a rule named "${name.text}". Rename one, or join them with "/".`;
  problems.report("duplicate-rule", message, placeIn(unit.file, name), related);
  return false;
}

function bindImports(unit: Unit, { bindings, path }: ImportSyntax, other: Unit | null, problems: Problems): void {
  for (const { imported, local } of bindings) {
    if (imported.text === "*") {
      const message = `There is already an import named "${local.text}". Rename one.`;
      if (unit.namespaces.has(local.text)) problems.report("duplicate-rule", message, placeIn(unit.file, local));
      unit.namespaces.set(local.text, other);
      continue;
    }
    const definition =
      other && (ownRule(other, imported.text) ?? (imported.text === "default" ? defaultRule(other) : undefined));
    if (other && !definition) {
      const names = other.definitions.map(({ syntax }) => syntax.name.text);
      const message = `"${path.text}" has no rule "${imported.text}".${suggestion(imported.text, names)}`;
      problems.report("undefined-rule", message, placeIn(unit.file, imported));
    }
    if (claim(unit, local, problems)) unit.scope.set(local.text, definition ?? null);
  }
}
