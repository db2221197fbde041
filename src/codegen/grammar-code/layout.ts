/**
 * Places the grammar's own code. An action is a function at the top level, where V8 optimizes it best, unless it needs
 * the per-parse block: then it is made inside that, for each parse. An imported file gets a scope of its own if its
 * names would otherwise meet another file's.
 */
import { BUILTINS, type Builtin } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { placeIn, textAt, type Place, type SourceFile } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import { lastExtension } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import type { Snippet } from "../../syntax/tree.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";
import { copyOf } from "./copy.js";
import { MergedImports } from "./user-imports.js";

const PREFIXES = {
  action: "on$",
  predicate: "test$",
  count: "count$",
  completion: "hints$",
  field: "field$",
  members: "fields$",
};

/** One file's share of the module. */
export interface Section {
  unit: Unit;
  imports: string[];
  aliases: string[];
  isScoped: boolean;
  /** The function that runs its per-parse block, and the register for the actions that this returns. */
  setUp: string;
  closures: string;
  /** Further declarations that must see the file's module code: each name, and its initializer. */
  extras: [name: string, initializer: string][];
}

export class CodeLayout {
  /** The builtins that any code that was written out names. */
  readonly builtins = new Set<Builtin>();
  /** Peggy runs the per-parse block as part of `parse`, so its `this` is the object that `parse` was called on. */
  readonly needsReceiver: boolean;
  /** The root's first. */
  readonly sections = new Map<SourceFile, Section>();
  /** The name of each function that anything has asked for. */
  readonly functions = new Map<Code, string>();
  readonly called = new Set<Code>();
  readonly #scope: ModuleScope;

  constructor(scope: ModuleScope, units: Unit[]) {
    this.#scope = scope;
    this.needsReceiver = units.some(seesReceiver);
    const merged = new MergedImports(scope, units[0]!);
    for (const unit of units) {
      const isRoot = unit === units[0];
      const { statements, aliases } = isRoot
        ? { statements: [], aliases: [] }
        : merged.of(unit, lastExtension(unit) === units[0]);
      const { declared, imports } = unit.code.moduleCode;
      const imported = new Set(imports.flatMap(({ bindings }) => bindings.map(({ local }) => local)));
      const collides = [...declared].some((name) => !imported.has(name) && scope.userNames.isUsedElsewhere(name, unit));
      const [setUp, closures] = [scope.pool.fresh("$setUp"), scope.pool.fresh("$code")];
      this.sections.set(unit.file, {
        unit,
        imports: statements,
        aliases,
        isScoped: !isRoot && !unit.extension && (collides || aliases.length > 0),
        setUp,
        closures,
        extras: [],
      });
    }
  }

  callee(code: Code): string {
    this.called.add(code);
    const section = this.closureSection(code);
    return section ? `${section.closures}.${this.nameOf(code)}` : this.nameOf(code);
  }

  /** A type from the grammar's text, as it can stand at the top level. */
  writtenType(place: Place, asMembers = false): string {
    if (isLibrary(place.file)) return textAt(place);
    const type = asMembers ? `{ ${copyOf(this.#scope, place, "body")} }` : copyOf(this.#scope, place, "inline");
    const section = this.sections.get(place.file)!;
    return section.isScoped
      ? `ReturnType<typeof ${this.declare(place.file, "$typed", `(value: ${type}) => value`)}>`
      : type;
  }

  /** A function that gives the fields of a file's `#state`. */
  initialState(file: SourceFile, fields: Snippet): string {
    this.noteBuiltins(this.sections.get(file)!.unit.code.snippet(fields.text, "fields").names, []);
    return this.declare(file, "$initialState", `() => ({ ${copyOf(this.#scope, placeIn(file, fields), "body")} })`);
  }

  declare(file: SourceFile, hint: string, initializer: string): string {
    const name = this.#scope.pool.fresh(hint);
    this.sections.get(file)!.extras.push([name, initializer]);
    return name;
  }

  nameOf(code: Code): string {
    const prefix = PREFIXES[code.role];
    if (!this.functions.has(code)) this.functions.set(code, this.#scope.pool.fresh(prefix, code.rule));
    return this.functions.get(code)!;
  }

  typeOfFunction(code: Code): string {
    const section = this.closureSection(code);
    return section ? `ReturnType<typeof ${section.setUp}>[${quote(this.nameOf(code))}]` : `typeof ${this.nameOf(code)}`;
  }

  /** Builtins that the file's code cannot get from the top level. In Peggy, `var options` keeps the builtin's value. */
  passedBuiltins({ file, code }: Unit): Builtin[] {
    const { userNames } = this.#scope;
    const { declared, vars } = code.perParse;
    return this.#available().filter((name) =>
      declared.has(name)
        ? file.dialect.builtinsInsideParse && vars.has(name)
        : !userNames.isAtTopLevel(name) && userNames.mentioned.has(name),
    );
  }

  #available(): Builtin[] {
    return BUILTINS.filter((name) => this.#scope.hasState || (name !== "state" && name !== "setState"));
  }

  closureSection(code: Code): Section | undefined {
    const section = this.sections.get(code.place.file);
    if (!section || code.role === "completion") return undefined;
    const { declared } = section.unit.code.perParse;
    const passed: string[] = this.passedBuiltins(section.unit);
    const outside = freeNames(code);
    const needsIt = outside.some((name) => declared.has(name) || passed.includes(name) || name === "eval");
    return needsIt ? section : undefined;
  }

  /** TypeScript drops an import if no code that is written out uses its names. Where it must stay, a bare one goes before it. */
  needsBareImport({ file, code }: Unit, imported: string[]): boolean {
    if (!file.dialect.keepsUnusedImports) return false;
    const { names, declared } = code.perParse;
    const inParse = [
      ...names,
      ...[...this.functions.keys()].filter(({ place }) => place.file === file).flatMap(freeNames),
    ];
    return !imported.some((name) => code.moduleCode.names.has(name) || (!declared.has(name) && inParse.includes(name)));
  }

  noteBuiltins(names: Iterable<string>, labels: readonly string[]): void {
    const mentioned = new Set(names);
    for (const name of this.#available())
      if ((mentioned.has(name) && !labels.includes(name)) || mentioned.has("eval")) this.builtins.add(name);
  }
}

export function freeNames({ facts }: Code): string[] {
  return [...facts.names].filter((name) => !facts.labels.includes(name));
}

export function seesReceiver({ file, code }: Unit): boolean {
  return file.dialect.builtinsInsideParse && code.perParse.usesThis;
}
