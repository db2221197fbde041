/**
 * The module code of a base stands at the top level, since it may export types and classes. So that its other names
 * stay its own, each is renamed if another file means something else by it.
 */
import { isVariableName } from "../../code/words.js";
import { DEFAULT_LOCAL, type CodeExport } from "../../ir/code.js";
import { withBases } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import type { NamePool } from "../names.js";
import type { UserNames } from "./user-names.js";

interface Inherited extends CodeExport {
  base: Unit;
}

/** What the bases of a file export. A nearer one hides a farther one. */
function inheritedBy(unit: Unit): Map<string, Inherited> {
  const bases = withBases(unit).slice(1).reverse();
  return new Map(
    bases.flatMap((base) => [...base.code.moduleCode.exported].map(([name, each]) => [name, { ...each, base }])),
  );
}

export class BaseNames {
  /** What the parser exports for the bases of the root, by name. Each `local` is the name at the top level. */
  readonly exports = new Map<string, CodeExport>();
  readonly #renames = new Map<Unit, Map<string, string>>();

  constructor(units: Unit[], userNames: UserNames, pool: NamePool) {
    const inherited = new Map(units.map((unit) => [unit, inheritedBy(unit)]));
    for (const unit of units) {
      const isUnnamed = unit !== units[0] && unit.code.moduleCode.exported.get("default")?.local === DEFAULT_LOCAL;
      this.#renames.set(unit, new Map(isUnnamed && !unit.extension ? [[DEFAULT_LOCAL, pool.fresh("$default")]] : []));
    }
    for (const base of units.filter(({ extension }) => extension)) {
      const { declared, exported } = base.code.moduleCode;
      for (const name of new Set([...declared, ...Array.from(exported.values(), ({ local }) => local)])) {
        const meansOther = (other: Unit): boolean => {
          const seen = inherited.get(other)!.get(name);
          const meansIt = seen?.base === base && seen.local === name;
          return other.code.moduleCode.declared.has(name) || (!meansIt && userNames.isMentionedBy(other, name));
        };
        const isUndeclared = !declared.has(name) && isVariableName(name);
        if (!isUndeclared && (!isVariableName(name) || units.some((other) => other !== base && meansOther(other))))
          this.#renames.get(base)!.set(name, pool.fresh("base$", name.replace("export ", "")));
      }
    }
    // Bases first, since one may export again what it has inherited.
    for (const unit of units.toReversed()) {
      for (const [name, { base, local, typeOnly }] of inherited.get(unit)!) {
        const { declared, exported } = unit.code.moduleCode;
        const outer = this.nameOf(base, local);
        if (outer !== name && !declared.has(name)) this.#renames.get(unit)!.set(name, outer);
        if (unit === units[0] && !exported.has(name)) this.exports.set(name, { local: outer, typeOnly });
      }
    }
  }

  /** The names in the file's code that the module spells otherwise. */
  renamesIn(unit: Unit): ReadonlyMap<string, string> {
    return this.#renames.get(unit)!;
  }

  nameOf(unit: Unit, name: string): string {
    return this.renamesIn(unit).get(name) ?? name;
  }
}
