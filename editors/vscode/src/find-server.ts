/** Which program runs the language server. */
import type { PlatformPath } from "node:path";

/** What the search needs to know of the machine. */
export interface System {
  path: PlatformPath;
  env: Record<string, string | undefined>;
  home: string;
  isFile(file: string): boolean;
}

export interface Search {
  /** The value of `fex.path`. */
  setting: string;
  /** Where a relative setting starts. */
  root: string | undefined;
  /** Where to look for an installed package, in this order. */
  folders: string[];
}

const INSTALLED = "node_modules/fex-peg/bin/fex.js";

/** A setting that names no file finds nothing, so that a slip in it does not quietly start another version. */
export function findServer({ setting, root, folders }: Search, system: System): string | undefined {
  const candidates = setting
    ? named(setting, root, system)
    : [...folders.flatMap((folder) => installedAbove(folder, system)), ...onPath("fex", system)];
  return candidates.find((file) => system.isFile(file));
}

function named(setting: string, root: string | undefined, system: System): string[] {
  const { path, home } = system;
  if (/^~[/\\]/.test(setting)) return runnable(path.join(home, setting.slice(2)), system);
  if (path.isAbsolute(setting)) return runnable(setting, system);
  if (path.basename(setting) === setting) return onPath(setting, system);
  return root === undefined ? [] : runnable(path.join(root, setting), system);
}

/** By Node's rules, so that a package of a monorepo finds its own copy first, and then that of the root. */
function installedAbove(folder: string, system: System): string[] {
  const parent = system.path.dirname(folder);
  return [system.path.join(folder, INSTALLED), ...(parent === folder ? [] : installedAbove(parent, system))];
}

function onPath(command: string, system: System): string[] {
  const { path, env } = system;
  return (env["PATH"] ?? "")
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter((folder) => path.isAbsolute(folder))
    .flatMap((folder) => runnable(path.join(folder, command), system));
}

/** On Windows, npm puts `fex.cmd` beside a `fex` that only a Unix shell can run. */
function runnable(file: string, { path }: System): string[] {
  const needsExtension = path.sep === "\\" && path.extname(file) === "";
  return needsExtension ? [".exe", ".cmd", ".bat"].map((extension) => file + extension) : [file];
}
