import { resolve } from "pathe";
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, type SourceFile } from "../ir/source.js";
import { readSyntax, salvageSyntax } from "../syntax/read.js";
import type { FileSyntax, ImportSyntax, Name } from "../syntax/tree.js";
import { findGrammar, type FindOptions } from "./find-grammar.js";
import { inherit } from "./inherit.js";
import { defaultRule, offeredNames, offeredRule, withBases } from "./lookup.js";
import { suggestion } from "./suggest.js";
import { newUnit, type Unit } from "./unit.js";

const MOST_BASES = 100;

export interface LinkOptions extends FindOptions {
  /** Go on after syntax errors, with what is left of each file. */
  tolerant?: boolean;
  /** Read only the files that the root extends. What it imports is then unknown. */
  basesOnly?: boolean;
}

/**
 * The units that see each other's overrides, by path. An imported file that extends another starts a group of its own,
 * so that two dialects of one base can meet in a parser.
 */
type Group = Map<string, Unit>;

/** Reads the root and every grammar that it extends or imports, and fills in their scopes. Each comes before its base. */
export function link(root: SourceFile, problems: Problems, options: LinkOptions = {}): Unit[] {
  return new Linker(problems, options).link(root);
}

class Linker {
  readonly #problems: Problems;
  readonly #options: LinkOptions;
  readonly #groups = new Map<Unit, Group>();
  /** The units that have started a group, by path. */
  readonly #leaders: Group = new Map();

  constructor(problems: Problems, options: LinkOptions) {
    this.#problems = problems;
    this.#options = options;
  }

  link(root: SourceFile): Unit[] {
    this.#unitOf(root, new Map());
    for (const [unit, group] of this.#groups) {
      for (const statement of unit.syntax.imports) {
        const file = this.#options.basesOnly ? null : this.#find(unit.file, statement.path, "import");
        bindImports(unit, statement, file && this.#unitOf(file, group), this.#problems);
      }
    }
    const units = [...this.#groups.keys()];
    for (const unit of units.toReversed()) inherit(unit, this.#problems);
    return units;
  }

  #keyOf({ path }: SourceFile): string {
    return (this.#options.identify ?? resolve)(path);
  }

  #find(importer: SourceFile, path: Name, verb: "import" | "extend"): SourceFile | null {
    return findGrammar(importer, path, verb, this.#problems, this.#options);
  }

  #read(file: SourceFile): FileSyntax {
    return (this.#options.tolerant ? salvageSyntax : readSyntax)(file, this.#problems);
  }

  #unitOf(file: SourceFile, importers: Group): Unit {
    const key = this.#keyOf(file);
    const known = importers.get(key) ?? this.#leaders.get(key);
    if (known) return known;
    const syntax = this.#read(file);
    const leads = syntax.base !== null || importers.size === 0;
    const group: Group = leads ? new Map() : importers;
    const unit = this.#open(file, syntax, [key]);
    if (leads) this.#leaders.set(key, unit);
    for (const each of withBases(unit)) {
      group.set(this.#keyOf(each.file), each);
      this.#groups.set(each, group);
    }
    return unit;
  }

  /** `chain` holds the keys of the file and of those that extend it. */
  #open(file: SourceFile, syntax: FileSyntax, chain: string[]): Unit {
    const unit = newUnit(file, syntax, this.#problems, syntax.base && this.#openBase(file, syntax.base, chain));
    for (const definition of unit.definitions) {
      const { name } = definition.syntax;
      if (claim(unit, name, this.#problems)) unit.scope.set(name.text, definition);
    }
    return unit;
  }

  #openBase(extension: SourceFile, path: Name, chain: string[]): Unit | null {
    const file = this.#find(extension, path, "extend");
    if (!file) return null;
    const key = this.#keyOf(file);
    if (!chain.includes(key) && chain.length <= MOST_BASES) return this.#open(file, this.#read(file), [...chain, key]);
    const cause = chain.includes(key) ? "that leads back to this file" : `the limit is ${MOST_BASES} bases in a row`;
    this.#problems.report("import", `Cannot extend "${path.text}": ${cause}.`, placeIn(extension, path));
    return null;
  }
}

function claim(unit: Unit, name: Name, problems: Problems): boolean {
  if (!unit.scope.has(name.text)) return true;
  const other = unit.scope.get(name.text);
  const related =
    other?.unit === unit
      ? { message: "It is also defined here.", place: placeIn(unit.file, other.syntax.name) }
      : undefined;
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
      other && (offeredRule(other, imported.text) ?? (imported.text === "default" ? defaultRule(other) : undefined));
    if (other && !definition) {
      const message = `"${path.text}" has no rule "${imported.text}".${suggestion(imported.text, offeredNames(other))}`;
      problems.report("undefined-rule", message, placeIn(unit.file, imported));
    }
    if (claim(unit, local, problems)) unit.scope.set(local.text, definition ?? null);
  }
}
