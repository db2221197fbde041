import type { ImportBinding } from "../../ir/code.js";
import type { Unit } from "../../resolve/unit.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";

/** The imports of several grammar files, merged at the top of one module. */
export class MergedImports {
  readonly #scope: ModuleScope;
  readonly #root: Unit;
  /** What each top-level name that is imported stands for. */
  readonly #meanings = new Map<string, string>();

  constructor(scope: ModuleScope, root: Unit) {
    this.#scope = scope;
    this.#root = root;
    for (const { specifier, bindings, reexport } of root.code.moduleCode.imports) {
      const from = scope.settings.relocate(specifier, root.file.path);
      if (!reexport) for (const binding of bindings) this.#meanings.set(binding.local, meaningOf(binding, from));
    }
  }

  /** An import whose name is taken gets another, and an alias that belongs in the scope of the file's own code. */
  of(unit: Unit, isPublic: boolean): { statements: string[]; aliases: string[] } {
    const [statements, aliases]: [string[], string[]] = [[], []];
    for (const { specifier, bindings, reexport, passesAll } of unit.code.moduleCode.imports) {
      const from = this.#scope.settings.relocate(specifier, unit.file.path);
      if (passesAll && isPublic)
        statements.push(`export ${passesAll === "types" ? "type " : ""}* from ${quote(from)};`);
      if (bindings.length === 0 && !reexport) statements.push(`import ${quote(from)};`);
      // Only an extension can use what a file passes on.
      for (const binding of reexport && !unit.extension ? [] : bindings) {
        const { imported, typeOnly } = binding;
        const local = this.#scope.baseNames.nameOf(unit, binding.local);
        if (this.#meanings.get(local) === meaningOf(binding, from)) continue;
        const isTaken = this.#meanings.has(local) || this.#root.code.moduleCode.declared.has(local);
        const name = isTaken ? this.#scope.pool.fresh("imported$", local) : local;
        const clause =
          imported === "*"
            ? `* as ${name}`
            : imported === "default"
              ? name
              : `{ ${/^[\w$]+$/.test(imported) ? imported : quote(imported)} as ${name} }`;
        statements.push(`import ${typeOnly ? "type " : ""}${clause} from ${quote(from)};`);
        if (isTaken) aliases.push(`${typeOnly ? "type" : "const"} ${local} = ${name};`);
        else this.#meanings.set(local, meaningOf(binding, from));
      }
    }
    return { statements, aliases };
  }
}

function meaningOf({ imported, typeOnly }: ImportBinding, from: string): string {
  return JSON.stringify([imported, typeOnly, from]);
}
