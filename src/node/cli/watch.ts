import { setTimeout as sleep } from "node:timers/promises";
import { areUnchanged, stampOf } from "../files.js";

const POLL_MILLISECONDS = 100;

/** A task says which files it depends on, each before it reads it. */
export type Task = (dependOn: (path: string) => void) => Promise<void>;

/**
 * Runs each task now, and again whenever one of its files changes. Asking by path, unlike listening for events, also
 * follows files that are missing, linked, on a network drive, or saved by renaming.
 */
export async function watch(tasks: readonly Task[]): Promise<never> {
  const seen = new Map<Task, Map<string, string>>();
  for (;;) {
    for (const task of tasks) {
      const stamps = seen.get(task);
      if (stamps && areUnchanged(stamps)) continue;
      // An editor may be in the middle of saving.
      if (stamps) await sleep(POLL_MILLISECONDS);
      const fresh = new Map<string, string>();
      seen.set(task, fresh);
      await task((path) => void fresh.set(path, fresh.get(path) ?? stampOf(path)));
    }
    await sleep(POLL_MILLISECONDS);
  }
}
