import { dirname, resolve } from "node:path";
import type { ts } from "ts-morph";
import { loadTsMorph } from "./ts-morph.cjs";

const { ts: compiler, Project } = loadTsMorph();

/** ts-morph holds TypeScript's standard declarations in memory, and answers for them under this path. */
const LIB_FOLDER = "/node_modules/typescript/lib";
const libs = new Project().getModuleResolutionHost();

/** Reading them is most of the work for a small grammar, and they never change. */
const parsedLibs = new Map<string, ts.SourceFile | undefined>();

export function isLib(path: string): boolean {
  return path.startsWith(`${LIB_FOLDER}/lib.`);
}

export function defaultLib(options: ts.CompilerOptions): string {
  return `${LIB_FOLDER}/${compiler.getDefaultLibFileName(options)}`;
}

type Disk = Required<Pick<ts.ModuleResolutionHost, "fileExists" | "readFile" | "directoryExists">>;

/** The disk, with the standard declarations and with files that are not written there. Their paths are absolute. */
export function diskWith(texts: ReadonlyMap<string, string>): Disk {
  const { sys } = compiler;
  const folders = new Set([...texts.keys()].map(dirname));
  const fileExists = (path: string): boolean =>
    isLib(path) ? libs.fileExists(path) : texts.has(resolve(path)) || sys.fileExists(path);
  const readFile = (path: string): string | undefined =>
    isLib(path)
      ? fileExists(path)
        ? libs.readFile(path)
        : undefined
      : (texts.get(resolve(path)) ?? sys.readFile(path));
  return { fileExists, readFile, directoryExists: (path) => folders.has(resolve(path)) || sys.directoryExists(path) };
}

export function compilerHost(
  options: ts.CompilerOptions,
  unwritten: Readonly<Record<string, string>>,
): ts.CompilerHost {
  const disk = diskWith(new Map(Object.entries(unwritten)));
  const parse: ts.CompilerHost["getSourceFile"] = (path, version) => {
    const text = disk.readFile(path);
    return text === undefined ? undefined : compiler.createSourceFile(path, text, version);
  };
  return {
    ...compiler.createCompilerHost(options),
    jsDocParsingMode: compiler.JSDocParsingMode.ParseForTypeErrors,
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: () => defaultLib(options),
    ...disk,
    getSourceFile(path, version) {
      if (!isLib(path)) return parse(path, version);
      const key = `${options.target} ${path}`;
      if (!parsedLibs.has(key)) parsedLibs.set(key, parse(path, version));
      return parsedLibs.get(key);
    },
  };
}
