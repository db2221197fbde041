import { isBuiltin, type Builtin } from "../ir/code.js";
import type { Dialect } from "../ir/dialect.js";
import { natureOf, type Nature } from "./constants.js";
import { exportsOf } from "./imports.js";
import { mayBeOutside, type Binding, type FunctionInfo, type Operand, type Outline } from "./model.js";

/** A top-level binding of module code or of the per-parse block. */
export interface Shared {
  binding: Binding;
  outline: Outline;
  nature: Nature;
  uses: Operand[];
}

export type Referent =
  | { kind: "label" }
  | { kind: "local"; binding: Binding }
  | { kind: "shared"; shared: Shared }
  | { kind: "builtin"; name: Builtin }
  | { kind: "global" };

/** Where code stands: in an initializer, or in a block that sees some labels. */
export interface Site {
  outline: Outline;
  labels: readonly string[];
  /** Those of the labels whose arrays nothing else has seen. */
  fresh?: readonly string[];
}

/** What the names in a file's code refer to. */
export class Environment {
  readonly dialect: Dialect;
  readonly moduleCode: Outline;
  readonly perParse: Outline;
  /** All code of the file, and of the files that it extends. */
  readonly outlines: readonly Outline[];
  readonly shared = new Map<Binding, Shared>();
  /** Builtins that code replaces or changes, so that nothing is known about them. */
  readonly overwritten = new Set<Builtin>();
  /** A method with one of these names may be the file's own rather than the standard one. */
  readonly methodNames: ReadonlySet<string>;
  /** The names of the file's generator functions and methods. */
  readonly generatorNames: ReadonlySet<string>;
  readonly #base: Environment | undefined;
  /** What the module code of the files that it extends exports. */
  readonly #inherited = new Map<string, Binding | undefined>();

  constructor(
    dialect: Dialect,
    moduleCode: Outline,
    perParse: Outline,
    blocks: readonly Outline[],
    base?: Environment,
  ) {
    this.dialect = dialect;
    this.moduleCode = moduleCode;
    this.perParse = perParse;
    this.#base = base;
    const own = [moduleCode, perParse, ...blocks];
    if (base) this.#inherit(base);
    for (const outline of [moduleCode, perParse]) {
      for (const binding of outline.top.bindings.values()) {
        if (binding.kind !== "type") this.shared.set(binding, { binding, outline, nature: "variable", uses: [] });
      }
    }
    const outlines = (this.outlines = [...own, ...(base?.outlines ?? [])]);
    this.methodNames = new Set(outlines.flatMap(({ methodNames }) => [...methodNames]));
    this.generatorNames = new Set(outlines.flatMap(({ generatorNames }) => [...generatorNames]));
    for (const outline of own) for (const operand of outline.operands) this.#noteUse(operand, outline);
    if (outlines.some(({ operands }) => operands.some(isEval))) return;
    for (const shared of this.shared.values()) {
      if (!shared.outline.opaque) shared.nature = natureOf(shared.binding, shared.uses);
    }
  }

  #inherit(base: Environment): void {
    for (const [binding, shared] of base.shared) this.shared.set(binding, shared);
    for (const [name, binding] of base.#inherited) this.#inherited.set(name, binding);
    for (const [name, { local }] of exportsOf(base.moduleCode))
      this.#inherited.set(name, base.#lookUp(local, base.moduleCode));
  }

  /** The environment of the file in which the code stands. */
  of(outline: Outline): Environment {
    return this.#base?.outlines.includes(outline) ? this.#base.of(outline) : this;
  }

  isInitializer(outline: Outline): boolean {
    const { moduleCode, perParse } = this.of(outline);
    return outline === moduleCode || outline === perParse;
  }

  /** In a .peggy file module code stands outside the parser. */
  seesBuiltins(outline: Outline): boolean {
    const { moduleCode, dialect } = this.of(outline);
    return outline !== moduleCode || !dialect.builtinsInsideParse;
  }

  /** The helper that a function is, if it is one. */
  helperOf(info: FunctionInfo): Shared | undefined {
    return [...this.shared.values()].find(
      ({ binding, nature }) => nature === "helper" && binding.values[0]?.function === info,
    );
  }

  resolve(operand: Operand, site: Site): Referent {
    const { name, binding } = operand;
    const isLabel = mayBeOutside(operand) && site.labels.includes(name);
    return binding && !isLabel ? this.#referentOf(binding) : this.resolveOutside(name, site);
  }

  /** For a name that the code at the site does not declare. */
  resolveOutside(name: string, { outline, labels }: Site): Referent {
    if (labels.includes(name)) return { kind: "label" };
    const declared = this.of(outline).#lookUp(name, outline);
    if (declared) return this.#referentOf(declared);
    return isBuiltin(name) && this.seesBuiltins(outline) ? { kind: "builtin", name } : { kind: "global" };
  }

  #referentOf(binding: Binding): Referent {
    const shared = this.shared.get(binding);
    return shared ? { kind: "shared", shared } : { kind: "local", binding };
  }

  #lookUp(name: string, from: Outline): Binding | undefined {
    const valueIn = ({ top }: Outline): Binding | undefined => {
      const binding = top.bindings.get(name);
      return binding?.kind === "type" ? undefined : binding;
    };
    const inModule = valueIn(this.moduleCode) ?? this.#inherited.get(name);
    if (from === this.moduleCode) return inModule;
    // Peggy declares its builtins inside the parser, where they hide module code. It has no `state`.
    const isHidden = this.dialect.builtinsInsideParse && isBuiltin(name) && name !== "state" && name !== "setState";
    return valueIn(this.perParse) ?? (isHidden ? undefined : inModule);
  }

  /** Labels are not known here, so one that shares a name with a shared binding counts as a use of it. */
  #noteUse(operand: Operand, outline: Outline): void {
    if (operand.head !== "name" || operand.inType) return;
    const referent = this.resolve(operand, { outline, labels: [] });
    if (referent.kind === "shared") referent.shared.uses.push(operand);
    if (referent.kind !== "builtin" || !operand.written) return;
    // `input` may be prepared before the parse starts. In a block, `text = …` most likely assigns to a label.
    const counts =
      referent.name === "input"
        ? outline !== this.perParse || operand.scope.owner !== null
        : this.isInitializer(outline);
    if (counts) this.overwritten.add(referent.name);
  }
}

export function isEval({ head, name, binding }: Operand): boolean {
  return head === "name" && name === "eval" && !binding;
}
