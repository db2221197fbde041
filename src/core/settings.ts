import { extname } from "pathe";
import { isVariableName } from "../code/words.js";
import type { ModuleFormat } from "../codegen/javascript/formats.js";
import type { Dialect } from "../ir/dialect.js";
import { EXTRAS, type Extra, type Settings } from "../ir/options.js";
import { grammarFile, type SourceFile } from "../ir/source.js";
import type { GrammarReader } from "../resolve/find-grammar.js";
import { relocator, runtimeSpecifier, type Disk } from "./specifiers.js";

/** What decides how a parser behaves. */
export interface GrammarOptions {
  /** The grammar's path. It picks the dialect and anchors imports. Default: `grammar.fex`. */
  filename?: string | undefined;
  /** Input that is nested deeper than this is refused. */
  maxDepth?: number | undefined;
  /** Rules that the `startRule` option may name; `*` is every rule. A list, or names between commas. */
  allowedStartRules?: readonly string[] | string | undefined;
  /** Your word that rules' results may be reused, whatever their code does. */
  cache?: boolean | undefined;
  /** Modules to import for the grammar's code: `["name:module"]` or `{ name: "module" }`. */
  dependency?: readonly string[] | Readonly<Record<string, string>> | undefined;
  /** Supplies imported grammars. Where it gives `undefined`, `fex-peg` reads the file. */
  readGrammar?: GrammarReader | undefined;
}

export interface LoadOptions extends GrammarOptions {
  /** What the grammar's code imports or requires, by specifier. */
  modules?: Readonly<Record<string, unknown>> | undefined;
}

export interface CompileOptions extends GrammarOptions {
  /** Default: what `output` or `format` implies, else `ts`. */
  language?: "ts" | "js" | undefined;
  /** The path that the code will be written to. Default: beside the grammar. */
  output?: string | undefined;
  /** The module format of JavaScript. `false` is short for `pretty: false`. */
  format?: "es" | "commonjs" | "umd" | boolean | undefined;
  /** `false` leaves TypeScript unformatted, which is quicker. */
  pretty?: boolean | undefined;
  /** The global variable that a `umd` parser sets where it finds no module loader. */
  exportVar?: string | undefined;
  sourceMap?: boolean | undefined;
  /** Also make the text of a declaration file, for JavaScript. */
  declarations?: boolean | undefined;
  /** The path of a file to import the runtime from, instead of inlining it. */
  runtime?: string | undefined;
  /** How the parser imports a TypeScript runtime. Default: `js`, for `tsc`. Node and Deno need `ts`. */
  runtimeExtension?: "ts" | "js" | undefined;
  /** Write the code's relative imports as if the output lay beside the grammar. */
  keepImports?: boolean | undefined;
  /** Further entry points. A list, or names between commas. */
  with?: readonly Extra[] | string | undefined;
}

export class OptionError extends TypeError {
  override name = "OptionError";
}

/** The file to make. */
export interface Target {
  path: string;
  language: "ts" | "js";
  format: ModuleFormat;
  pretty: boolean;
}

type Check = [wanted: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";
const PATH: Check = ["a path", isText];
const FLAG: Check = ["true or false", (value) => typeof value === "boolean"];
const LANGUAGE: Check = ['"ts" or "js"', (value) => value === "ts" || value === "js"];
const NAMES: Check = ["a list of names", (value) => isText(value) || (Array.isArray(value) && value.every(isText))];

const CHECKS: Record<keyof (CompileOptions & LoadOptions), Check> = {
  filename: PATH,
  output: PATH,
  runtime: PATH,
  language: LANGUAGE,
  format: ['"es", "commonjs" or "umd"', (value) => [true, false, "es", "commonjs", "umd"].includes(value as string)],
  pretty: FLAG,
  sourceMap: FLAG,
  declarations: FLAG,
  cache: FLAG,
  exportVar: ["a name", isText],
  maxDepth: ["a whole number above 0", (value) => Number.isSafeInteger(value) && (value as number) > 0],
  with: NAMES,
  allowedStartRules: NAMES,
  dependency: [
    'a list of "name:module", or an object of names and modules',
    (value) => typeof value === "object" && value !== null && Object.values(value).every(isText),
  ],
  readGrammar: ["a function", (value) => typeof value === "function"],
  modules: [
    "an object of specifiers and values",
    (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  ],
  runtimeExtension: LANGUAGE,
  keepImports: FLAG,
};

export function checkOptions(options: CompileOptions): void {
  if (typeof options !== "object" || options === null) throw new OptionError("The options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(CHECKS, name)) {
      throw new OptionError(`There is no option "${name}". The options are ${Object.keys(CHECKS).join(", ")}.`);
    }
    const [wanted, holds] = CHECKS[name as keyof CompileOptions];
    if (!holds(value)) throw new OptionError(`The option "${name}" must be ${wanted}, not ${shown(value)}.`);
  }
}

function shown(value: unknown, depth = 0): string {
  if (typeof value === "string") return `'${value}'`;
  if (typeof value === "function") return value.name ? `[Function: ${value.name}]` : "[Function (anonymous)]";
  if (typeof value !== "object" || value === null) return String(value);
  if (depth > 1) return "…";
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([key, item]) => (isList ? "" : `${key}: `) + shown(item, depth + 1));
  const inside = items.length > 0 ? ` ${items.join(", ")} ` : "";
  return isList ? `[${inside}]` : `{${inside}}`;
}

const DEFAULT_FILENAME = "grammar.fex";

export function rootFile(
  source: string,
  { filename = DEFAULT_FILENAME }: GrammarOptions,
  dialect?: Dialect,
): SourceFile {
  if (typeof source !== "string") throw new OptionError("The grammar must be given as a string.");
  return grammarFile(filename, source, dialect);
}

export function targetFor(options: CompileOptions): Target {
  checkOptions(options);
  const { filename = DEFAULT_FILENAME, output, runtime } = options;
  const ending = extname(output ?? "");
  const format = typeof options.format === "string" ? options.format : ending === ".cjs" ? "commonjs" : "es";
  const language = options.language ?? languageOf(output) ?? (format === "es" ? "ts" : "js");
  const languageName = language === "ts" ? "TypeScript" : "JavaScript";

  for (const path of [output, runtime]) {
    if ((languageOf(path) ?? language) !== language) {
      throw new OptionError(`The parser is to be ${languageName}, which does not go with the name "${path}".`);
    }
    const pathEnding = extname(path ?? "");
    if (pathEnding === (format === "es" ? ".cjs" : ".mjs")) {
      throw new OptionError(`The format "${format}" does not go with the name "${path}".`);
    }
  }
  if (language === "ts" && format !== "es") throw new OptionError(`The format "${format}" is only for JavaScript.`);
  if (options.exportVar !== undefined && format !== "umd") {
    throw new OptionError('A variable to export to is only for the format "umd".');
  }
  if (runtime !== undefined && format === "umd") throw new OptionError('The format "umd" cannot share a runtime file.');
  if (runtime !== undefined && !languageOf(runtime)) {
    throw new OptionError(`The runtime "${runtime}" must be named as a ${languageName} file.`);
  }
  if (options.runtimeExtension !== undefined && languageOf(runtime) !== "ts") {
    throw new OptionError("An extension for the runtime is only for a shared runtime in TypeScript.");
  }

  const path = output ?? `${filename.slice(0, filename.length - extname(filename).length)}.${language}`;
  return { path, language, format, pretty: options.pretty !== false && options.format !== false };
}

function languageOf(path = ""): "ts" | "js" | undefined {
  return /\.[cm]?(ts|js)$/.exec(path)?.[1] as "ts" | "js" | undefined;
}

/** Throws `OptionError`. */
export function settingsFor(options: CompileOptions, disk: Disk = {}): Settings {
  const { path: output, language } = targetFor(options);
  const { filename: grammar = DEFAULT_FILENAME, runtime, runtimeExtension = "js", keepImports = false } = options;
  return {
    allowedStartRules: listOf(options.allowedStartRules),
    cache: options.cache ?? false,
    extras: extrasOf(listOf(options.with)),
    maxDepth: options.maxDepth ?? null,
    dependencies: dependenciesOf(options.dependency ?? {}),
    runtimeSpecifier: runtime === undefined ? null : runtimeSpecifier(runtime, runtimeExtension, output, disk),
    relocate: relocator({ grammar, output, language, keepImports }, disk),
  };
}

function listOf(names: readonly string[] | string = []): string[] {
  const all = [names].flat().flatMap((entry) => entry.split(","));
  return [...new Set(all.map((name) => name.trim()).filter(Boolean))];
}

function extrasOf(names: readonly string[]): Extra[] {
  const unknown = names.find((name) => !EXTRAS.includes(name as Extra));
  if (unknown) throw new OptionError(`There is no extra "${unknown}". The extras are ${EXTRAS.join(", ")}.`);
  return EXTRAS.filter((extra) => names.includes(extra));
}

function dependenciesOf(given: NonNullable<GrammarOptions["dependency"]>): Record<string, string> {
  const split = (entry: string): [string, string] => {
    const colon = entry.indexOf(":");
    return colon < 0 ? [entry, entry] : [entry.slice(0, colon), entry.slice(colon + 1)];
  };
  const pairs: [string, string][] = Array.isArray(given) ? given.map(split) : Object.entries(given);
  for (const [name, module] of pairs) {
    if (!isVariableName(name) || module === "") {
      throw new OptionError(`The dependency "${name}" needs a variable name and a module, as in "name:module".`);
    }
  }
  return Object.fromEntries(pairs);
}
