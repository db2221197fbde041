/**
 * What a parse has found on its way, besides its value: the errors that it recovered from and, for `parseWithComments`,
 * the comments. The list is immutable, newest first, so backtracking only goes back to an older one.
 */
import type { LocatedError } from "../errors/located-error.js";

export interface Finding {
  previous: Finding | undefined;
  /** Makes the error, which is costly, and needless if the attempt is given up. */
  error?: () => LocatedError;
  /** Where the newest `%expect` missed a token. Whatever else fails there is a consequence. */
  missingAt?: number | undefined;
  span?: { isComment: boolean; start: number; end: number };
  /** Stands for a stretch of another list: what a reused result had found. */
  reused?: [newest: Finding | undefined, before: Finding | undefined];
}

/** Repeats, on top of `base`, the findings that led from `before` to `after`. */
export function rebaseFindings(
  after: Finding | undefined,
  before: Finding | undefined,
  base: Finding | undefined,
): Finding | undefined {
  if (before === base) return after;
  return after === before ? base : { previous: base, missingAt: after?.missingAt, reused: [after, before] };
}

/** Newest first. */
export function listFindings(newest: Finding | undefined): Finding[] {
  const list: Finding[] = [];
  const stretches: NonNullable<Finding["reused"]>[] = [[newest, undefined]];
  for (let stretch; (stretch = stretches.pop());) {
    const [finding, before] = stretch;
    if (!finding || finding === before) continue;
    stretches.push([finding.previous, before]);
    if (finding.reused) stretches.push(finding.reused);
    else list.push(finding);
  }
  return list;
}
