import { dirname, resolve } from "node:path";
import type { ts } from "ts-morph";
import { compilerHost } from "./compiler-host.js";
import { loadCompiler } from "./compiler.js";
import type { Config } from "./config.js";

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

/** For a module at `path`, which is in memory. */
export function optionsFor(path: string, config: Config | undefined): ts.CompilerOptions {
  const options = config?.options ?? { ...DEFAULT_OPTIONS, configFilePath: resolve(dirname(path), "tsconfig.json") };
  return { ...options, ...OVERRIDES };
}

/** A program in which `text` stands at `path`. Nothing is written there. */
export function programFor(
  text: string,
  path: string,
  config: Config | undefined,
  extraOptions: ts.CompilerOptions = {},
  extraFiles: Readonly<Record<string, string>> = {},
): { program: ts.Program; file: ts.SourceFile } {
  const settings = { ...optionsFor(path, config), ...extraOptions };
  const unwritten = { ...extraFiles, [path]: text };
  const roots = [...(config?.ambientFiles ?? []), ...Object.keys(unwritten)];
  const program = compiler.createProgram(roots, settings, compilerHost(settings, unwritten));
  return { program, file: program.getSourceFile(path)! };
}
