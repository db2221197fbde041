/** Runs a module as a plain function. An engine never frees a module that it has imported, and imports none at once. */
import type { Assembly } from "../codegen/assembly/assemble.js";
import { wrap } from "../codegen/assembly/edit.js";
import { exportKey, propertyList } from "../codegen/javascript/formats.js";
import { unlink, type Import } from "../codegen/javascript/index.js";
import { prefixed } from "../codegen/module/interface.js";
import { errorAt } from "../ir/diagnostics.js";
import type { Place, SourceFile } from "../ir/source.js";
import type { Environment, Exports, Host, ScriptFunction } from "./host.js";

/** A module that is ready to run. */
export interface Runnable {
  script: Assembly;
  start: ScriptFunction;
  imports: readonly Import[];
  topLevelAwait: Place | undefined;
}

/** The script's own view of the one who runs it. */
interface Runner extends Pick<Environment, "meta" | "import"> {
  publish: (getters: Exports) => void;
  publishAll: (module: Exports) => void;
}

/** Pauses once, for the values of its imports. */
type Steps = Generator<void, void, Exports[]> | AsyncGenerator<void, void, Exports[]>;

const RUNNER = "fex$runner";

/** Runs nothing. Throws `GrammarError` for syntax errors. */
export function prepare(module: Assembly, root: SourceFile, host: Host): Runnable {
  const {
    script: statements,
    imports,
    exports,
    topLevelAwait,
  } = unlink({ module, root, transpile: host.transpile }, RUNNER);
  const getters = exports.flatMap(({ name, local }) =>
    name === "*" ? [] : `get ${exportKey(name)}() { return ${local}; }`,
  );
  const header = [
    `"use strict"; return (${topLevelAwait ? "async " : ""}function* () {`,
    // Before the imports, so that the modules of a cycle find each other's functions.
    `${RUNNER}.publish({ ${getters.join(", ")} });`,
    `const [${imports.map(({ bindings }) => `{ ${propertyList(bindings)} }`).join(", ")}] = yield;`,
    ...exports.flatMap(({ name, local }) => (name === "*" ? `${RUNNER}.publishAll(${local});` : [])),
  ];
  const script = wrap(statements, header, ["})();"]);
  return { script, start: host.compileScript(script, root, [RUNNER, "require"]), imports, topLevelAwait };
}

/** One run of a module. Imports that cannot be had are a `GrammarError`. What the code itself throws passes through. */
export class Instance {
  /** Its functions are there from the start. */
  exports: Exports = {};
  readonly #module: Runnable;
  readonly #environment: Environment;
  readonly #steps: Steps;

  /** The exports that are `yielding` make way for what an `export *` passes on under their names. */
  constructor(module: Runnable, environment: Environment, yielding = new Set<string>()) {
    this.#module = module;
    this.#environment = environment;
    const runner: Runner = {
      meta: environment.meta,
      import: environment.import,
      publish: (getters) => void (this.exports = getters),
      publishAll: (all) => {
        for (const name of Object.keys(all).filter((each) => each !== "default")) {
          const own = Object.getOwnPropertyDescriptor(this.exports, name);
          if (own && !yielding.delete(name)) continue;
          if (own) Object.defineProperty(this.exports, prefixed(name), own);
          Object.defineProperty(this.exports, name, { enumerable: true, get: () => all[name] });
        }
      },
    };
    this.#steps = module.start(runner, environment.require) as Steps;
    void this.#steps.next();
  }

  runSync(): Exports {
    const { imports, topLevelAwait } = this.#module;
    if (topLevelAwait) {
      const message = 'An "await" outside a function needs the asynchronous "load" of fex-peg.';
      throw errorAt("syntax", message, topLevelAwait);
    }
    const imported = (each: Import): Exports => {
      try {
        return this.#environment.importSync(each.specifier);
      } catch (error) {
        return refuseIfMissing(each, error);
      }
    };
    void this.#steps.next(imports.map((each) => valuesFor(each, imported(each))));
    return this.exports;
  }

  async run(): Promise<Exports> {
    const values: Exports[] = [];
    for (const each of this.#module.imports) {
      const exports = await this.#environment.import(each.specifier).catch((error) => refuseIfMissing(each, error));
      values.push(valuesFor(each, exports));
    }
    await this.#steps.next(values);
    return this.exports;
  }
}

function valuesFor(statement: Import, exports: Exports): Exports {
  const valueOf = (name: string): unknown => {
    if (!(name in exports)) refuse(statement, `it does not export ${JSON.stringify(name)}`);
    try {
      return exports[name];
    } catch {
      return refuse(statement, `it imports this file in turn, and has not yet set ${JSON.stringify(name)}`);
    }
  };
  return Object.fromEntries(statement.bindings.map(({ name }) => [name, name === "*" ? exports : valueOf(name)]));
}

const RESOLUTION_CODES = /MODULE|PACKAGE|UNSUPPORTED_(DIR|ESM|RESOLVE)|UNKNOWN_FILE_EXTENSION/;

function refuseIfMissing(statement: Import, error: unknown): never {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  if (typeof message !== "string" || !RESOLUTION_CODES.test(String(code))) throw error;
  return refuse(statement, message.replace(/( imported from |\nRequire stack:).*/s, ""));
}

function refuse({ specifier, place }: Import, cause: string): never {
  throw errorAt("import", `Cannot import ${JSON.stringify(specifier)}: ${cause}.`, place);
}
