import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import type { Stats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Failure, UsageError } from "./failure.js";
import { fileFailure } from "./read.js";

/** Paths and what is to be in them. */
export type Outputs = ReadonlyMap<string, string | Uint8Array>;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The absolute path with links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const absolute = resolve(path);
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
  }
}

export function refuseToOverwrite(grammars: readonly string[], output: string): void {
  const real = realPath(output);
  if (grammars.some((grammar) => realPath(grammar) === real)) {
    throw new UsageError(`The output ${output} is the grammar itself. Name another with -o.`);
  }
}

/** Writes all files beside their places, then renames them, so a failure leaves none half written. */
export function replaceFiles(outputs: Outputs): void {
  const drafts: { path: string; place: string; draft: string }[] = [];
  const writing = (path: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      for (const { draft } of drafts) if (statOf(draft)) rmSync(draft);
      throw error instanceof Failure ? error : fileFailure("write", path, error);
    }
  };
  for (const [path, content] of outputs) {
    writing(path, () => {
      const place = realPath(path);
      const old = statOf(place);
      if (old && !old.isFile()) throw new Failure(`Cannot write ${path}: it is not a regular file.`);
      // Writing the same bytes again would only wake other watchers.
      if (old && readFileSync(place).equals(Buffer.from(content))) return;
      const draft = join(dirname(place), `.fex-${randomUUID()}.tmp`);
      drafts.push({ path, place, draft });
      mkdirSync(dirname(place), { recursive: true });
      writeFileSync(draft, content);
      if (old) chmodSync(draft, old.mode);
    });
  }
  for (const { path, place, draft } of drafts) writing(path, () => renameSync(draft, place));
}
