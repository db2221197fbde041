/** Recovery in a block of lines. It goes on at the end of a line, with the lines under that passed over. */
import { matchPattern, reachEnd } from "../core/matching.js";
import { FAILED, type Run } from "../core/run.js";
import { indentationAt, indentationEnd, MISALIGNED } from "./indentation.js";
import { closeAttempt, firstTokenFrom, recordError, seekSync, type RecoveryPlan } from "./recovery.js";

/** The block's indentation, and the text that may follow the block. */
export interface OpenBlock {
  margin: string;
  follower?: RegExp;
}

function endsLineAt(run: Run<string>, pos: number): boolean {
  return pos < run.input.length ? run.input[pos] === "\n" || run.input[pos] === "\r" : reachEnd(run) < 0;
}

/** The line's own end, or that of a comment which starts in it. */
function endOfLine(run: Run<string>, plan: RecoveryPlan, from: number): number {
  let pos = from;
  while (!endsLineAt(run, (pos = firstTokenFrom(plan, pos)))) pos++;
  return pos;
}

/** If only blanks stand between a line end and `pos`, the first such line end from `floor` on. */
function lineEndBefore({ input }: Run<string>, pos: number, floor: number): number {
  let end = pos;
  for (let at = pos - 1; at >= floor && " \t\n\r".includes(input[at]!); at--)
    if (input[at]! < " " && input[at] !== "\t") end = at;
  return end;
}

function isFollower(run: Run<string>, plan: RecoveryPlan, { follower }: OpenBlock, pos: number): boolean {
  if (!follower) return false;
  const first = firstTokenFrom(plan, indentationEnd(run.input, pos));
  // In a stream, the rest of the line must have come.
  if (run.partial !== undefined) endOfLine(run, plan, first);
  return matchPattern(follower, run.input, first) >= 0;
}

/** Neither the block nor any around it can take a line with this indentation. */
function isStray(run: Run<string>, { margin }: OpenBlock, lineStart: number): boolean {
  return !margin.startsWith(indentationAt(run, lineStart));
}

/** The first token of the next line that is not blank, if that is under the item; else -1. */
function nextLineUnder(run: Run<string>, plan: RecoveryPlan, block: OpenBlock, lineEnd: number): number {
  for (let pos = lineEnd; pos < run.input.length;) {
    const lineStart = pos + 1;
    pos = firstTokenFrom(plan, indentationEnd(run.input, lineStart));
    if (!endsLineAt(run, pos)) return isStray(run, block, lineStart) ? pos : FAILED;
  }
  return FAILED;
}

/** As `seekSync`, but on to the end of that line, and again in each line under the item. */
export function seekLineEnd(
  run: Run<string>,
  plan: RecoveryPlan,
  block: OpenBlock,
  offset: number,
  first: number,
): number {
  // An error at the start of a later line is about something that is missing before it.
  for (let from = lineEndBefore(run, Math.max(offset, first), first); ;) {
    const synced = seekSync(run, plan, from);
    if (synced < 0) return FAILED;
    const stop = lineEndBefore(run, synced, from);
    if (isFollower(run, plan, block, stop)) return stop;
    const end = endOfLine(run, plan, stop);
    from = nextLineUnder(run, plan, block, end);
    if (from < 0) return end;
  }
}

/** Passes a line whose indentation matches no open block. Fails at any other. */
export function recoverStray(
  run: Run<string>,
  plan: RecoveryPlan,
  block: OpenBlock,
  start: number,
  logStart: number,
): number {
  if (!isStray(run, block, start)) return FAILED;
  const offset = indentationEnd(run.input, start);
  const first = isFollower(run, plan, block, start) ? FAILED : firstTokenFrom(plan, offset);
  let end = FAILED;
  if (first >= 0 && !endsLineAt(run, first))
    for (let from = first; from >= 0; from = nextLineUnder(run, plan, block, end)) end = endOfLine(run, plan, from);
  const outcome = closeAttempt(run, plan, start, logStart);
  if (end < 0) return FAILED;
  recordError(run, plan, () => run.engine.describe(run, { offset, message: MISALIGNED }, offset), first, end);
  Object.assign(outcome, { end, error: run.findings!.error });
  return end;
}
