import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { blame, type Assembly } from "../../codegen/assembly/assemble.js";
import { diagnostic, GrammarError } from "../../ir/diagnostics.js";
import { sourceFile, type Place, type SourceFile } from "../../ir/source.js";
import { resolveModule, TYPESCRIPT_FILE } from "./resolve.js";
import { compileScript, originAt, propertyKey, propertyList, wrap } from "./script.js";
import type { JavaScript } from "./strip.js";
import { unlink, type Import } from "./unlink.js";

// Node never frees a module that it has imported, so modules run here as plain functions instead.

export type Exports = Record<string, unknown>;

/** A TypeScript module that is ready to run, any number of times. */
export interface Runnable {
  file: SourceFile;
  assembly: Assembly;
  script: JavaScript;
  imports: readonly Import[];
}

/** What a running module sees of the world. */
interface Host {
  meta: { url: string; filename: string; dirname: string; resolve: (specifier: string) => string };
  import: (specifier: string) => Promise<Exports>;
  /** The values for the bindings of the `import` statement with this number. */
  link: (index: number) => Promise<Exports>;
  publish: (getters: Exports) => void;
  publishAll: (module: Exports) => void;
}

const HOST = "fex$host";

/** Throws `GrammarError` for syntax errors. */
export function prepare(assembly: Assembly, file: SourceFile): Runnable {
  const module = unlink(assembly, file, HOST);
  const { imports, exports } = module;
  const getters = exports.flatMap(({ name, local }) =>
    name === "*" ? [] : `get ${propertyKey(name)}() { return ${local}; }`,
  );
  const header = [
    '"use strict"; return (async () => {',
    // Before the imports, so that the modules of a cycle find each other's functions.
    `${HOST}.publish({ ${getters.join(", ")} });`,
    ...imports.map(({ bindings }, index) => `const { ${propertyList(bindings)} } = await ${HOST}.link(${index});`),
    ...exports.flatMap(({ name, local }) => (name === "*" ? `${HOST}.publishAll(${local});` : [])),
  ];
  return { file, assembly, imports, script: wrap(module, header, ["})();"]) };
}

/** Prepares a file that is TypeScript from end to end. */
export function prepareFile(path: string, text: string): Runnable {
  const file = sourceFile(path, text);
  const whole = { start: 0, end: text.length };
  return prepare({ text, regions: [{ ...whole, place: { file, ...whole }, copied: true }] }, file);
}

/** Runs nothing. Throws `GrammarError` for the syntax errors that only the engine finds. */
export function instantiate({ script, file }: Runnable): (host: Host, require: NodeJS.Require) => unknown {
  return compileScript(script, file, scriptName(file), [HOST, "require"]);
}

/** Its lines are not the file's, so a stack trace must not pass it off as the file. */
function scriptName({ path }: SourceFile): string {
  return `${path}.js`;
}

/** The innermost place of the module's file on an exception's stack. */
export function placeOfThrow({ script, file }: Runnable, error: unknown): Place | undefined {
  const frames = (error instanceof Error ? (error.stack ?? "") : "").split(`${scriptName(file)}:`).slice(1);
  const mappings = frames.length > 0 ? script.mappings() : [];
  for (const frame of frames) {
    const [, line, column] = /^(\d+):(\d+)/.exec(frame) ?? [];
    const place = originAt({ ...script, mappings: () => mappings }, Number(line), Number(column));
    if (place) return place;
  }
  return undefined;
}

/** Runs a module, with a fresh copy of each TypeScript file that it imports. */
export class Evaluation {
  readonly #provided: ReadonlyMap<string, Runnable>;
  readonly #started = new Map<string, { exports: Exports }>();

  /** `provided` answers for some specifiers in place of the file system. */
  constructor(provided: ReadonlyMap<string, Runnable>) {
    this.#provided = provided;
  }

  /** Throws `GrammarError` for imports that cannot be had. What the code itself throws passes through. */
  async run(module: Runnable): Promise<Exports> {
    const filename = resolve(module.file.path);
    const url = pathToFileURL(filename);
    const record = { exports: {} };
    this.#started.set(url.href, record);
    const host: Host = {
      meta: { url: url.href, filename, dirname: dirname(filename), resolve: (to) => resolveModule(to, url).href },
      import: (specifier) => this.#import(specifier, url),
      link: (index) => this.#link(module, module.imports[index]!, url),
      publish: (getters) => void (record.exports = getters),
      publishAll: (all) => {
        const names = Object.keys(all).filter((name) => name !== "default" && !Object.hasOwn(record.exports, name));
        for (const name of names)
          Object.defineProperty(record.exports, name, { enumerable: true, get: () => all[name] });
      },
    };
    await instantiate(module)(host, createRequire(filename));
    return record.exports;
  }

  async #import(specifier: string, importer: URL): Promise<Exports> {
    const provided = this.#provided.get(specifier);
    if (provided) return this.run(provided);
    const url = resolveModule(specifier, importer);
    if (url.protocol === "file:" && TYPESCRIPT_FILE.test(url.pathname)) {
      return (
        this.#started.get(url.href)?.exports ?? this.run(prepareFile(fileURLToPath(url), readFileSync(url, "utf8")))
      );
    }
    if (url.pathname.endsWith(".json")) return { default: JSON.parse(readFileSync(url, "utf8")) };
    return import(/* @vite-ignore */ url.href);
  }

  async #link({ assembly, file }: Runnable, { specifier, start, end, bindings }: Import, url: URL): Promise<Exports> {
    const refuse = (cause: string): never => {
      const message = `Cannot import ${JSON.stringify(specifier)}: ${cause}.`;
      throw new GrammarError([diagnostic("import", message, blame(assembly, file, start, end))]);
    };
    const exports = await this.#import(specifier, url).catch((error: unknown) =>
      isResolutionError(error) ? refuse(error.message.replace(/ imported from .*/s, "")) : Promise.reject(error),
    );
    const valueOf = (name: string): unknown => {
      if (!(name in exports)) refuse(`it does not export ${JSON.stringify(name)}`);
      try {
        return exports[name];
      } catch {
        return refuse(`it imports this file in turn, and has not yet set ${JSON.stringify(name)}`);
      }
    };
    return Object.fromEntries(bindings.map(({ name }) => [name, name === "*" ? exports : valueOf(name)]));
  }
}

function isResolutionError(error: unknown): error is Error {
  const codes = /MODULE|PACKAGE|UNSUPPORTED_(DIR|ESM|RESOLVE)|UNKNOWN_FILE_EXTENSION/;
  return error instanceof Error && "code" in error && codes.test(String(error.code));
}
