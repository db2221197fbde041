import { closestSpelling } from "../runtime/errors/spelling.js";

/** A sentence to append to a message, or nothing. */
export function suggestion(name: string, candidates: Iterable<string>, prefix = ""): string {
  const closest = closestSpelling(name, candidates);
  return closest === undefined ? "" : ` Did you mean "${prefix}${closest}"?`;
}
