/** What the compiler asks of the place where it runs. `src/node` has the host that reads files. */
import type { Assembly } from "../codegen/assembly/assemble.js";
import type { Transpiler } from "../codegen/javascript/index.js";
import { errorAt } from "../ir/diagnostics.js";
import type { Place, SourceFile } from "../ir/source.js";
import type { GrammarReader } from "../resolve/find-grammar.js";
import type { LinkOptions } from "../resolve/link.js";
import type { Disk } from "./specifiers.js";

export type Exports = Record<string, unknown>;

export type ScriptFunction = (...values: unknown[]) => unknown;

/** What a running module sees of the world. A module that cannot be had is an error with a `code`, as in Node. */
export interface Environment {
  meta: object;
  import: (specifier: string) => Promise<Exports>;
  importSync: (specifier: string) => Exports;
  require: (specifier: string) => unknown;
}

export interface Host extends Pick<LinkOptions, "readGrammar">, Disk {
  transpile?: Transpiler;
  /** Makes a function of a script, and runs none of it. Throws `GrammarError` for what only the engine finds. */
  compileScript: (script: Assembly, root: SourceFile, parameters: string[]) => ScriptFunction;
  /** As `compileScript`, but only to find errors in a script that is to be written to a file. */
  checkScript?: (script: Assembly, root: SourceFile) => void;
  environmentOf: (file: SourceFile) => Environment;
}

/** It has nothing but the JavaScript engine. */
export const BARE_HOST: Host = {
  compileScript(script, file, parameters) {
    try {
      return new Function(
        ...parameters,
        `${script.text}\n//# sourceURL=${encodeURI(scriptName(file).replace(/\p{Cs}/gu, "?"))}`,
      ) as ScriptFunction;
    } catch (error) {
      return refuseScript(error, () => ({ file, start: 0, end: 0 }));
    }
  },
  environmentOf: () => ({
    meta: {},
    import: async (specifier) => missing(specifier),
    importSync: missing,
    require: missing,
  }),
};

/** Throws the engine's refusal of a script as a `GrammarError`, and anything else as it is. */
export function refuseScript(error: unknown, placeOf: (error: Error) => Place): never {
  if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  throw errorAt(error instanceof RangeError ? "limit" : "syntax", `${error.message}.`, placeOf(error));
}

function missing(specifier: string): never {
  throw unavailable(`the option "modules" has no ${JSON.stringify(specifier)}`);
}

export function unavailable(cause: string): Error {
  return Object.assign(new Error(cause), { code: "ERR_MODULE_NOT_FOUND" });
}

/** Its lines are not the file's, so a stack trace must not pass it off as the file. */
export function scriptName({ path }: SourceFile): string {
  return `${path}.js`;
}

/** The caller's reader is asked before the host's. */
export function linkOptionsOf({ readGrammar, identify }: Host, own: GrammarReader | undefined): LinkOptions {
  return {
    identify,
    readGrammar: own
      ? (specifier, importer) => own(specifier, importer) ?? readGrammar?.(specifier, importer)
      : readGrammar,
  };
}
