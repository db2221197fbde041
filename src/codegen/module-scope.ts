import { isBuiltin, type Builtin, type Occurrence, type Specifier } from "../ir/code.js";
import type { Settings } from "../ir/options.js";
import type { Place, SourceFile } from "../ir/source.js";
import { codeIn, type Unit } from "../resolve/unit.js";
import { Fragments } from "./assembly/fragments.js";
import { BaseNames } from "./grammar-code/base-names.js";
import { UserNames } from "./grammar-code/user-names.js";
import { NamePool } from "./names.js";
import type { Program } from "./program.js";

/** A module-level variable that each run of the parser sets afresh, and restores afterwards. */
export interface Register {
  name: string;
  type: string;
  initial: string;
}

export type Language = "ts" | "js";

/** The top level of one generated module: its names, and the constants and variables that its parts ask for. */
export class ModuleScope {
  readonly settings: Settings;
  /** What the parser's own code is written in. The grammar's code stays as its author wrote it. */
  readonly language: Language;
  readonly fragments = new Fragments();
  readonly userNames: UserNames;
  readonly pool: NamePool;
  readonly baseNames: BaseNames;
  readonly input: string;
  readonly hasState: boolean;
  readonly streams: boolean;
  /** TypeScript's mark for a value that is surely there, if the language has one. */
  readonly defined: string;
  readonly registers = new Map<string, Register>();
  /** Each initializer, and its name. */
  readonly constants = new Map<string, string>();
  /** Once code captures its parse: the names of what keeps parses, and of the one that is captured. */
  parseKeeper: { keeper: string; own: string } | undefined;

  readonly #specifiers: ReadonlyMap<SourceFile, Specifier[]>;
  readonly #units: ReadonlyMap<SourceFile, Unit>;
  readonly #renamed: ReadonlyMap<SourceFile, Occurrence[]>;

  constructor({ units, settings }: Program, language: Language) {
    this.settings = settings;
    this.language = language;
    this.streams = settings.extras.includes("stream");
    this.defined = language === "ts" ? "!" : "";
    this.userNames = new UserNames(units);
    this.pool = new NamePool((name) => this.userNames.mentioned.has(name) || this.userNames.declared.has(name));
    this.baseNames = new BaseNames(units, this.userNames, this.pool);
    this.#units = new Map(units.map((unit) => [unit.file, unit]));
    this.#renamed = new Map(units.map((unit) => [unit.file, occurrencesOf(unit, this.baseNames.renamesIn(unit))]));
    this.input = this.builtin("input");
    this.#specifiers = new Map(units.map((unit) => [unit.file, specifiersOf(unit)]));
    this.hasState = units.some(({ syntax }) => syntax.state);
  }

  /** The module specifiers in a stretch of the grammar's code, in order, at their offsets in the file. */
  specifiersAt({ file, start, end }: Place): Specifier[] {
    return this.#specifiers.get(file)!.filter((specifier) => start <= specifier.start && specifier.end <= end);
  }

  /** The names in a stretch of the grammar's code that the module may spell otherwise. */
  renamedAt({ file, start, end }: Place): Occurrence[] {
    return this.#renamed.get(file)!.filter(({ at }) => start <= at && at < end);
  }

  /** How the module spells a name of the code at a place. Outside module code, a builtin hides what that declares. */
  spellingOf(name: string, { file, start }: Place): string {
    const unit = this.#units.get(file);
    const isHidden = isBuiltin(name) && start > (unit?.syntax.moduleCode?.end ?? -1);
    return unit && !isHidden ? this.baseNames.nameOf(unit, name) : name;
  }

  /** A type annotation, if the language has them. */
  typed(type: string): string {
    return this.language === "ts" ? `: ${type}` : "";
  }

  /** The name under which the module declares a builtin. */
  builtin(name: Builtin): string {
    return this.userNames.nameOfBuiltin(name);
  }

  useParseKeeper(): NonNullable<ModuleScope["parseKeeper"]> {
    return (this.parseKeeper ??= { keeper: this.pool.fresh("$parses"), own: this.pool.fresh("$own") });
  }

  constant(hint: string, initializer: string): string {
    if (!this.constants.has(initializer)) this.constants.set(initializer, this.pool.fresh(hint));
    return this.constants.get(initializer)!;
  }

  register(prefix: string, owner: string, type: string, initial: string): string {
    const key = prefix + owner;
    if (!this.registers.has(key)) this.registers.set(key, { name: this.pool.fresh(prefix, owner), type, initial });
    return this.registers.get(key)!.name;
  }
}

function specifiersOf({ syntax, code }: Unit): Specifier[] {
  return codeIn(syntax).flatMap(([{ text, start: base }, form]) =>
    code.snippet(text, form).specifiers.map((each) => ({ ...each, start: base + each.start, end: base + each.end })),
  );
}

function occurrencesOf({ syntax, code }: Unit, renames: ReadonlyMap<string, string>): Occurrence[] {
  const names = new Set(renames.keys());
  return (names.size > 0 ? codeIn(syntax) : []).flatMap(([{ text, start }, form]) =>
    code.occurrences(text, form, names).map((each) => ({ ...each, at: start + each.at })),
  );
}
