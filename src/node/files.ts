/** Questions about the file system. None throws. */
import { readlinkSync, realpathSync, statSync, type Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

/** As in Linux. More links in a row than this are taken for a loop. */
const MOST_LINKS = 40;

export function statOf(path: string | URL): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Differs once the file has been changed, replaced, made or removed. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "missing";
}

/** Whether each path still has its stamp. */
export function areUnchanged(stamps: Iterable<readonly [path: string, stamp: string]>): boolean {
  return [...stamps].every(([path, stamp]) => stampOf(path) === stamp);
}

export function isFile(path: string | URL): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** What a symbolic link points to, or `undefined` for anything else. */
export function linkTarget(path: string): string | undefined {
  try {
    const target = readlinkSync(path);
    // `join` would cancel a ".." against a folder that may itself be a link.
    return isAbsolute(target) ? target : dirname(path) + sep + target;
  } catch {
    return undefined;
  }
}

/** The absolute path with all links followed, also those to a file that is not there yet. A loop gives one of its links. */
export function realPath(path: string): string {
  let links = 0;
  const follow = (part: string): string => {
    try {
      return realpathSync.native(part);
    } catch {
      if (dirname(part) === part) return resolve(part);
      const place = join(follow(dirname(part)), basename(part));
      const target = linkTarget(place);
      return target !== undefined && links++ < MOST_LINKS ? follow(target) : place;
    }
  };
  return follow(path);
}

/** The first of these files in an absolute folder or, failing that, in the folders above it. */
export function nearestFile(folder: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => join(folder, name)).find(statOf);
  return found ?? (dirname(folder) === folder ? undefined : nearestFile(dirname(folder), names));
}
