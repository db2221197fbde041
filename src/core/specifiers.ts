/** The module specifiers of a generated file. As in Node, they start from real paths, with links followed. */
import { dirname, relative, resolve } from "pathe";
import type { Settings } from "../ir/options.js";
import { isRelative } from "../resolve/find-grammar.js";

/** Without a file system there are no links, and every module is taken to exist. */
export interface Disk {
  /** The real path of a file, which need not exist. */
  identify?: ((path: string) => string) | undefined;
  /** Whether an import of this absolute path, from a file in that language, would find something. */
  hasModule?: (path: string, language: "ts" | "js") => boolean;
}

export interface Layout {
  grammar: string;
  output: string;
  language: "ts" | "js";
  keepImports: boolean;
}

export function realFolder(path: string, { identify = resolve }: Disk): string {
  return resolve(dirname(identify(path)));
}

/**
 * A module that exists is named from the output's folder. One that does not will be there after the build, as when
 * `src` becomes `dist`, so it is named as the root grammar would name it.
 */
export function relocator({ grammar, output, language, keepImports }: Layout, disk: Disk): Settings["relocate"] {
  return (specifier, importer) => {
    if (!isRelative(specifier)) return specifier;
    const real = realFolder(importer, disk);
    const holdsModule = (folder: string): boolean => disk.hasModule?.(resolve(folder, specifier), language) ?? true;
    const found = keepImports ? undefined : [real, resolve(dirname(importer))].find(holdsModule);
    const [home, folder] = [found ?? real, realFolder(found ? output : grammar, disk)];
    return folder === home ? specifier : specifierFor(resolve(home, specifier), folder);
  };
}

export function runtimeSpecifier(runtime: string, extension: "ts" | "js", output: string, disk: Disk): string {
  const specifier = specifierFor(disk.identify?.(runtime) ?? runtime, realFolder(output, disk));
  return extension === "js" ? specifier.replace(/ts$/, "js") : specifier;
}

function specifierFor(path: string, folder: string): string {
  const way = relative(folder, path);
  return /^\.\.(\/|$)/.test(way) ? way : `./${way}`;
}
