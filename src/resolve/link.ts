import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, sourceFile, type SourceFile } from "../ir/source.js";
import { decodeSource } from "../node/decode.js";
import type { ImportSyntax, Name } from "../syntax/tree.js";
import { suggestion } from "./suggest.js";
import { defaultRule, ownRule, readUnit, type Unit } from "./unit.js";

const GRAMMAR_EXTENSIONS = [".peggy", ".pegjs", ".fex"];
const SCRIPT_EXTENSION = /\.[cm]?[jt]s$/;

export interface LinkOptions {
  /** Told of each imported grammar's path before it is read, also when it is missing or has errors. */
  onImport?: (path: string) => void;
  /** For imported grammars that are not in UTF-8. */
  encoding?: string | undefined;
}

/** Reads the root and every grammar that it imports, and fills in their scopes. The root comes first. */
export function link(root: SourceFile, problems: Problems, { onImport, encoding }: LinkOptions = {}): Unit[] {
  const units = new Map([[identity(root.path), open(root, problems)]]);

  function importedUnit(importer: Unit, { path }: ImportSyntax): Unit | null {
    const refuse = (message: string): null => (problems.report("import", message, placeIn(importer.file, path)), null);
    const candidates = candidatePaths(importer.file, path.text);
    if (candidates.length === 0) {
      return refuse(`"${path.text}" is not a grammar. Code is imported inside the {{ module code }} block.`);
    }
    const found = candidates.find((candidate) => existsSync(candidate));
    for (const candidate of found ? [found] : candidates) onImport?.(candidate);
    if (!found) {
      const wanted = candidates.length > 1 ? "grammar source" : "file";
      return refuse(`Cannot import "${path.text}": there is no ${wanted} ${candidates.join(" or ")}.`);
    }
    const known = units.get(identity(found));
    if (known) return known;
    let text: string;
    try {
      text = decodeSource(readFileSync(found), found, encoding);
    } catch (error) {
      return refuse(`Cannot import "${path.text}": ${error instanceof Error ? error.message : String(error)}`);
    }
    const unit = open(sourceFile(found, text), problems);
    units.set(identity(found), unit);
    return unit;
  }

  for (const unit of units.values()) {
    for (const statement of unit.syntax.imports) bindImports(unit, statement, importedUnit(unit, statement), problems);
  }
  return [...units.values()];
}

function identity(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Peggy imports compiled parsers; fex links the source that lies beside one. */
function candidatePaths(importer: SourceFile, specifier: string): string[] {
  const path = isAbsolute(specifier) ? specifier : join(dirname(importer.path), specifier);
  if (!SCRIPT_EXTENSION.test(path)) return [path];
  if (!importer.dialect.importsCompiledParsers) return [];
  return GRAMMAR_EXTENSIONS.map((extension) => path.replace(SCRIPT_EXTENSION, extension));
}

function open(file: SourceFile, problems: Problems): Unit {
  const unit = readUnit(file, problems);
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
