/** Reads a project's tsconfig.json, which may be written for a newer compiler than the one that comes with fex. */
import { dirname, relative, resolve } from "node:path";
import type { ts } from "ts-morph";
import { loadCompiler } from "./compiler.js";

const compiler = loadCompiler();

export interface Config {
  path: string;
  options: ts.CompilerOptions;
  /** The project's own declaration files, which may declare globals. */
  ambientFiles: string[];
  /** What is wrong with the file itself. */
  errors: ts.Diagnostic[];
}

/** A project without input files, and an option that the compiler has never heard of. Neither hinders a check. */
const HARMLESS_ERRORS = [18002, 18003, 5023];

const VERSIONED_OPTIONS = ["target", "lib", "module", "moduleResolution"];

/** The nearest tsconfig.json or, where that only lists other projects, the one of them that holds the folder. */
export function findConfig(folder: string): Config | undefined {
  const nearest = compiler.findConfigFile(resolve(folder), compiler.sys.fileExists);
  if (nearest === undefined) return undefined;
  const top = readConfig(nearest);
  const parts = top.fileNames.length > 0 ? [] : (top.projectReferences ?? []);
  const holdsFolder = ({ wildcardDirectories = {} }: ts.ParsedCommandLine): boolean =>
    Object.keys(wildcardDirectories).some((included) => !relative(included, folder).startsWith(".."));
  const { path, options, fileNames, errors } =
    parts.map((part) => readConfig(compiler.resolveProjectReferencePath(part))).find(holdsFolder) ?? top;
  return {
    path,
    options,
    ambientFiles: fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)),
    errors: errors.filter(({ code }) => !HARMLESS_ERRORS.includes(code)),
  };
}

function readConfig(path: string): ts.ParsedCommandLine & { path: string } {
  const { config = {}, error } = compiler.readConfigFile(path, readWithKnownValues);
  const host = { ...compiler.sys, readFile: readWithKnownValues };
  const parsed = compiler.parseJsonConfigFileContent(config, host, dirname(path), undefined, path);
  return { ...parsed, path, errors: error ? [error] : parsed.errors };
}

/** A file's text, with the newest value that the compiler knows in place of each that is newer. */
function readWithKnownValues(path: string): string | undefined {
  const text = compiler.sys.readFile(path);
  const { config, error } = compiler.parseConfigFileTextToJson(path, text ?? "");
  const options: unknown = config?.compilerOptions;
  if (error || !(options instanceof Object)) return text;
  const known = Object.entries(options).map(([name, value]: [string, unknown]) => [
    name,
    Array.isArray(value) ? value.map((item: unknown) => knownValue(name, item)) : knownValue(name, value),
  ]);
  return JSON.stringify({ ...config, compilerOptions: Object.fromEntries(known) });
}

function knownValue(name: string, value: unknown): unknown {
  if (typeof value !== "string" || !VERSIONED_OPTIONS.includes(name)) return value;
  const { errors } = compiler.convertCompilerOptionsFromJson({ [name]: name === "lib" ? [value] : value }, ".");
  if (errors.length === 0) return value;
  if (/^es(20[2-9]\d|next)(\.[\w.]+)?$/i.test(value)) return "esnext";
  return /^node[2-9]\d$/i.test(value) ? "nodenext" : value;
}
