import type { Code } from "../../ir/nodes.js";
import { isLibrary } from "../../resolve/library.js";

/** Whether a promise from this code is an error. It would count as true, or as a count of zero. */
export function mustAnswerAtOnce({ role, place: { file } }: Code): boolean {
  return (role === "predicate" || role === "count") && file.dialect.refusesPromises && !isLibrary(file);
}
