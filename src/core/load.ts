import { assemble } from "../codegen/assembly/assemble.js";
import { generateModule } from "../codegen/module/index.js";
import type { InputKind } from "../ir/input.js";
import { extrasFor, type Settings } from "../ir/options.js";
import { inputKindOf, withBases } from "../resolve/lookup.js";
import type { Unit } from "../resolve/unit.js";
import { Instance, prepare, type Runnable } from "./evaluate.js";
import type { Environment, Exports, Host } from "./host.js";
import { startJob, type Hooks, type Job } from "./job.js";
import { addLateTree, mayRunTwice } from "./late-tree.js";
import { checkOptions, type LoadOptions } from "./settings.js";

/** Version 1 had none of these, so a grammar's `export *` may pass on such a name. */
const LATER_EXPORTS = ["parseRange", "parseWithComments", "walk", "childrenOf", "parseTree"];

const TEXT_EXPORTS = ["parseTree", "complete", "replace"];

/** A parser that has not yet run its module code. */
export interface Loading {
  job: Job;
  module: Runnable;
  instance: Instance;
}

/** Throws `OptionError` and `GrammarError`. Options that only say how to write a file do not count. */
export function startLoading(host: Host, source: string, options: LoadOptions, hooks?: Hooks): Loading {
  checkOptions(options);
  const { filename, maxDepth, allowedStartRules, cache, dependency, readGrammar, modules = {} } = options;
  const hasEveryExtra = !hooks?.settings?.extras;
  const job = startJob(
    host,
    source,
    { filename, maxDepth, allowedStartRules, cache, dependency, readGrammar, keepImports: true },
    hasEveryExtra ? { ...hooks, adjust: withEarlyExtras } : hooks,
  );
  const module = prepare(assemble(generateModule(job.program, "js")), job.root, host);
  const isOwn = (name: string): boolean =>
    withBases(job.program.units[0]!).some(({ code }) => code.moduleCode.exported.has(name));
  const yielding = new Set(LATER_EXPORTS.filter((name) => !isOwn(name)));
  const instance = new Instance(module, withModules(host.environmentOf(job.root), modules), yielding);
  const { kind } = job.program.optimized.input;
  if (kind !== "text") addRefusals(instance.exports, kind, yielding);
  else if (hasEveryExtra && !job.program.settings.extras.includes("tree")) addLateTree(instance.exports, job);
  return { job, module, instance };
}

/** All that the input allows, but for a tree that can be added later. */
function withEarlyExtras(units: Unit[], settings: Settings): Settings {
  const extras = extrasFor(inputKindOf(units[0]!));
  return { ...settings, extras: mayRunTwice(units, settings) ? extras.filter((extra) => extra !== "tree") : extras };
}

/** They yield to what an `export *` passes on. */
function addRefusals(exports: Exports, kind: InputKind, yielding: Set<string>): void {
  for (const name of TEXT_EXPORTS.filter((each) => !(each in exports))) {
    const refuse = (): never => {
      throw new TypeError(`"${name}" needs text, and this grammar reads ${kind}.`);
    };
    Object.defineProperty(exports, name, { configurable: true, value: refuse });
    yielding.add(name);
  }
}

function withModules(outer: Environment, modules: Readonly<Record<string, unknown>>): Environment {
  const has = (specifier: string): boolean => Object.hasOwn(modules, specifier);
  return {
    meta: outer.meta,
    import: async (specifier) => (has(specifier) ? asNamespace(modules[specifier]) : outer.import(specifier)),
    importSync: (specifier) => (has(specifier) ? asNamespace(modules[specifier]) : outer.importSync(specifier)),
    require: Object.assign(
      (specifier: string) => (has(specifier) ? modules[specifier] : outer.require(specifier)),
      outer.require,
    ),
  };
}

/** A value without a `default` is its own default export, as a CommonJS module is. */
export function asNamespace(value: unknown): Exports {
  const members = Object(value) as Exports;
  if ("default" in members) return members;
  const names = typeof value === "string" ? [] : Object.getOwnPropertyNames(members);
  const getters = names.map((name) => [name, { enumerable: true, get: () => members[name] }]);
  return Object.defineProperties({ default: value }, Object.fromEntries(getters));
}
