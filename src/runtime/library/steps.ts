/** The explainer's steps for the library's own forms. */
import type { Finding } from "../core/findings.js";
import { previousCharacter } from "../core/matching.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { walkChild } from "../explainer/descend.js";
import { aheadStep } from "../explainer/steps-errors.js";
import { noteFailure, PAUSED, readLog, resumeLater, type Child, type Step, type Walk } from "../explainer/walk.js";
import { indentationEnd, MISALIGNED } from "./indentation.js";
import { ascendLoopRun, descendLoopRun, endLoopRun, nextLoopRound, startLoopRun } from "./loop-memo.js";

/** Yields each child with its start, and is given its end. A child that fails leaves no findings. */
type WalkScript = Generator<[child: Child, start: number], number, number>;

/** These forms are rare, so they are written for clarity. A hard failure ends the script. */
function scriptedStep(script: (walk: Walk, start: number) => WalkScript): Step {
  return (walk, start) => followScript(walk, script(walk, start), undefined, start);
}

function followScript(walk: Walk, script: WalkScript, before: Finding | undefined, end: number): number {
  while (end !== PAUSED && end !== FAILED_HARD) {
    if (end === FAILED) walk.findings = before;
    const next = script.next(end);
    if (next.done === true) return next.value;
    before = walk.findings;
    end = walkChild(walk, ...next.value);
  }
  return end === PAUSED ? resumeLater(walk, followScript, script, before) : end;
}

export function behindStep(body: Child): Step {
  return (walk, pos) => {
    walk.reads++;
    return pos > 0 ? walkChild(walk, body, previousCharacter(walk.input, pos)) : FAILED;
  };
}

export function longestStep(...items: Child[]): Step {
  return scriptedStep(function* (walk, start) {
    const { findings } = walk;
    let best = { end: FAILED, findings };
    for (const item of items) {
      walk.findings = findings;
      const end = yield [item, start];
      if (end > best.end) best = { end, findings: walk.findings };
    }
    walk.findings = best.findings;
    return best.end;
  });
}

export function greedyStep(body: Child, stop: Child): Step {
  const endsHere = aheadStep(stop);
  return scriptedStep(function* (walk, start) {
    let best = { end: FAILED, findings: walk.findings };
    for (let at = start; at >= 0; at = yield [body, at])
      if ((yield [endsHere, at]) >= 0) best = { end: at, findings: walk.findings };
    walk.findings = best.findings;
    return best.end;
  });
}

export function anyOrderStep(...items: [body: Child, min: number, max: number][]): Step {
  return scriptedStep(function* (_walk, start) {
    const counts = items.map(() => 0);
    let at = start;
    for (let i = 0; i < items.length; i++) {
      const [body, , max] = items[i]!;
      const end = counts[i]! < max ? yield [body, at] : FAILED;
      if (end >= 0) [at, counts[i], i] = [end, counts[i]! + 1, -1];
    }
    return items.some(([, min], i) => counts[i]! < min) ? FAILED : at;
  });
}

/** How a `nestStep` keeps its depth. `at` is where the present round started. */
export interface Nesting {
  descend(): void;
  /** Returns whether there was a depth to leave. */
  ascend(at: number): boolean;
  next(pos: number): number;
  finish(at: number): void;
}

function countedNesting(): Nesting {
  let depth = 0;
  return { descend: () => void depth++, ascend: () => depth-- > 0, next: (pos) => pos, finish() {} };
}

export function memoizedNesting(id: number): (walk: Walk, start: number) => Nesting {
  return (walk, start) => {
    let run = startLoopRun(((walk.loopEnds ??= [])[id] ??= new Map()), start);
    return {
      descend: () => void (run = descendLoopRun(run)),
      ascend(at) {
        const inner = run;
        return (run = ascendLoopRun(run, at)) !== inner;
      },
      next: (pos) => nextLoopRound(run, pos),
      finish: (at) => endLoopRun(run, at),
    };
  };
}

export function nestStep(
  ignore: Child,
  close: Child,
  open: Child,
  any: Child,
  nestingFor: (walk: Walk, start: number) => Nesting = countedNesting,
): Step {
  return scriptedStep(function* (walk, start) {
    const nesting = nestingFor(walk, start);
    let at = start;
    for (let end; ; at = nesting.next(end)) {
      if ((end = yield [ignore, at]) >= 0) continue;
      const { findings } = walk;
      if ((end = yield [close, at]) >= 0) {
        if (nesting.ascend(at)) continue;
        walk.findings = findings;
        break;
      } else if ((end = yield [open, at]) >= 0) nesting.descend();
      else if ((end = yield [any, at]) < 0) break;
    }
    nesting.finish(at);
    return at;
  });
}

export const marginStep: Step = (walk, pos) =>
  readLog(walk, "test", ({ passed }) =>
    passed
      ? pos
      : noteFailure(walk, indentationEnd(walk.input as string, pos), { type: "other", description: "indented line" }),
  );

export const alignedStep: Step = (walk, pos) =>
  readLog(walk, "indentation", ({ block }) => {
    const end = indentationEnd(walk.input as string, pos);
    if (block === "present") (walk.run.alignedLines ??= new Uint8Array(walk.input.length + 1))[end] = 1;
    // If a line's item fails, its block ends and those around it see the line too. Its indentation is not to blame.
    if (block === "none" && !walk.run.alignedLines?.[end]) noteFailure(walk, end, undefined, undefined, MISALIGNED);
    return block === "present" ? end : FAILED;
  });
