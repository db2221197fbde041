import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { linkTarget, realPath, statOf } from "../files.js";
import { Failure, UsageError } from "./failure.js";
import { fileFailure } from "./read.js";

/** Paths and what is to be in them. */
export type Outputs = ReadonlyMap<string, string | Uint8Array>;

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
      if (linkTarget(place)) throw new Failure(`Cannot write ${path}: its symbolic links form a loop.`);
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
