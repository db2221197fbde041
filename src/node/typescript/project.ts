import { dirname, relative, resolve } from "node:path";
import type { ts } from "ts-morph";
import { compilerHost } from "./compiler-host.js";
import { loadCompiler } from "./compiler.js";

const compiler = loadCompiler();

/** For a grammar outside any TypeScript project. */
const DEFAULT_OPTIONS: ts.CompilerOptions = {
  target: compiler.ScriptTarget.ESNext,
  module: compiler.ModuleKind.Preserve,
  moduleResolution: compiler.ModuleResolutionKind.Bundler,
  strict: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  types: ["*"],
};

/** Whatever the project says about its own output does not hold for a single file in memory. */
const OVERRIDES: ts.CompilerOptions = {
  skipLibCheck: true,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  declarationMap: false,
  newLine: compiler.NewLineKind.LineFeed,
};

export interface Config {
  path: string;
  options: ts.CompilerOptions;
  /** The project's own declaration files, which may declare globals. */
  ambientFiles: string[];
  /** What is wrong with the file itself. */
  errors: ts.Diagnostic[];
}

const NO_INPUTS = [18002, 18003];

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
    errors: errors.filter(({ code }) => !NO_INPUTS.includes(code)),
  };
}

function readConfig(path: string): ts.ParsedCommandLine & { path: string } {
  const { config = {}, error } = compiler.readConfigFile(path, compiler.sys.readFile);
  const parsed = compiler.parseJsonConfigFileContent(config, compiler.sys, dirname(path), undefined, path);
  return { ...parsed, path, errors: error ? [error] : parsed.errors };
}

/** A program in which `text` stands at `path`. Nothing is written there. */
export function programFor(
  text: string,
  path: string,
  config: Config | undefined,
  extraOptions: ts.CompilerOptions = {},
  extraFiles: Readonly<Record<string, string>> = {},
): { program: ts.Program; file: ts.SourceFile } {
  const options = config?.options ?? { ...DEFAULT_OPTIONS, configFilePath: resolve(dirname(path), "tsconfig.json") };
  const settings = { ...options, ...OVERRIDES, ...extraOptions };
  const unwritten = { ...extraFiles, [path]: text };
  const roots = [...(config?.ambientFiles ?? []), ...Object.keys(unwritten)];
  const program = compiler.createProgram(roots, settings, compilerHost(settings, unwritten));
  return { program, file: program.getSourceFile(path)! };
}
