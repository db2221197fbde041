import type { Builtin } from "../../ir/code.js";
import { codeIn, type Unit } from "../../resolve/unit.js";

/** Generated code uses these itself, whether or not the grammar's code does. */
const INTERNAL_NAMES: Partial<Record<Builtin, string>> = { peg$savedPos: "$from", peg$currPos: "$to" };

/** The names that the grammar's own code takes or needs. */
export class UserNames {
  /** By module code. */
  readonly declared: ReadonlySet<string>;
  /** By any code; too many. */
  readonly mentioned: ReadonlySet<string>;
  readonly #mentionedBy = new Map<Unit, Set<string>>();
  readonly #types = new Set<string>();
  readonly #units: Unit[];

  constructor(units: Unit[]) {
    this.#units = units;
    for (const unit of units) {
      const { syntax, code } = unit;
      const snippets = codeIn(syntax).map(([{ text }, form]) => code.snippet(text, form));
      const local = [...code.perParse.declared];
      this.#mentionedBy.set(unit, new Set([...snippets.flatMap(({ names }) => [...names]), ...local]));
      for (const name of [...snippets.flatMap(({ typeNames }) => [...typeNames]), ...local]) this.#types.add(name);
    }
    this.declared = new Set(units.flatMap(({ code }) => [...code.moduleCode.declared]));
    this.mentioned = new Set([...this.#mentionedBy.values()].flatMap((names) => [...names]));
  }

  isMentionedBy(unit: Unit, name: string): boolean {
    return this.#mentionedBy.get(unit)!.has(name);
  }

  /** Whether a type of this name at the top level could change what the grammar's code means. */
  meansType(name: string): boolean {
    return this.declared.has(name) || this.#types.has(name);
  }

  /** Whether a file other than this one declares or mentions the name. */
  isUsedElsewhere(name: string, unit: Unit): boolean {
    return this.#units.some(
      (other) => other !== unit && (this.isMentionedBy(other, name) || other.code.moduleCode.declared.has(name)),
    );
  }

  /** A builtin stands at the top level under its own name, unless module code means something else by that. */
  isAtTopLevel(name: Builtin): boolean {
    return (
      !this.declared.has(name) &&
      !this.#units.some(({ file, code }) => file.dialect.builtinsInsideParse && code.moduleCode.names.has(name))
    );
  }

  nameOfBuiltin(name: Builtin): string {
    const internal = INTERNAL_NAMES[name];
    if (internal) return this.mentioned.has(name) ? name : internal;
    return this.isAtTopLevel(name) ? name : `$${name}`;
  }
}
