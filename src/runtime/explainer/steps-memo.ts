/** The explainer's memos. They forget as those of the compiled parser do. */
import { rebaseFindings, type Finding } from "../core/findings.js";
import { newMemo, recallResult, rememberResult } from "../core/memo.js";
import { NO_FAILURE, type Failure } from "../errors/failure.js";
import { walkChild } from "./descend.js";
import { afterChild, keepFailure, type Child, type Step, type Walk } from "./walk.js";

/** What walking a rule leaves, besides its end. */
interface WalkResult {
  failure: Failure;
  fatal: Failure | undefined;
  before: Finding | undefined;
  findings: Finding | undefined;
}

/**
 * A body that reads no log always goes the same way, so its memo always applies. For any other, the memo applies just
 * where the compiled parser used its own. If the explainer has no such result, it replays that part of the log now.
 */
export function memoStep(body: Child, id: number, hasLevels?: boolean, traceName?: string): Step {
  return (walk, start, anchor) => {
    const { failure: outer, findings: before, cursor } = walk;
    // Right after a missing token, fewer failures are noted.
    const muted = (walk.listener ? walk.muted : 0) + (start <= (before?.missingAt ?? -1) ? 4 : 0);
    const level = hasLevels ? walk.level! : 0;
    const entry = walk.run.log.at(cursor);
    const isHere = entry?.kind === "memo" && entry.memo === id && entry.start === start && entry.level === level;
    const isHit = isHere && (entry.end ?? walk.input.length) === walk.input.length;
    const logStart = isHit ? entry.logStart : cursor;
    const memo = ((walk.memos ??= [])[id] ??= newMemo());
    // A trace must not depend on what is forgotten.
    const behind = walk.isFull ? Infinity : memo.reached - start;
    if (behind < 0) memo.reached = start;
    const calls = memo.calls++;
    const known = behind >= 0 && recallResult(memo, start, memoVariant(isHit ? logStart : -1, level, muted));
    if (known) {
      const result = known.value as WalkResult;
      walk.reads++;
      if (isHit) walk.cursor++;
      keepFailure(walk, rebaseFailure(result.failure, result.before, before));
      walk.fatal = result.fatal && rebaseFailure(result.fatal, result.before, before);
      if (known.end >= 0) walk.findings = rebaseFindings(result.findings, result.before, before);
      return reportMemoHit(walk, traceName, anchor, known.end);
    }
    walk.cursor = logStart;
    walk.failure = NO_FAILURE;
    return afterChild(walk, walkChild(walk, body, start), (end) => {
      const { failure, fatal, findings } = walk;
      const variant = memoVariant(walk.cursor > logStart ? logStart : -1, level, muted);
      rememberResult(memo, behind, calls, start, variant, end, {
        failure,
        fatal,
        before,
        findings,
      } satisfies WalkResult);
      if (isHit) walk.cursor = cursor + 1;
      walk.failure = outer;
      keepFailure(walk, failure);
      return end;
    });
  };
}

/** The same failure, for a way to the rule on which other things were found. */
function rebaseFailure(failure: Failure, before: Finding | undefined, base: Finding | undefined): Failure {
  return before === base ? failure : { ...failure, findings: rebaseFindings(failure.findings, before, base) };
}

/** One number for all that tells results at one position apart. `logStart` is -1 if the body reads no log. */
function memoVariant(logStart: number, level: number, muted: number): number {
  return ((logStart + 1) * 65536 + level) * 8 + muted;
}

/** Returns `end`. */
export function reportMemoHit({ listener }: Walk, rule: string | undefined, anchor: number, end: number): number {
  if (rule === undefined) return end;
  listener?.enter?.({ kind: "rule", name: rule }, anchor, true);
  listener?.leave?.({ kind: "rule", name: rule }, anchor, end, true);
  return end;
}
