/** The explainer's steps for the library's own forms. */
import { previousCharacter } from "../core/matching.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { choiceStep, sequenceStep } from "../explainer/steps-base.js";
import { aheadStep } from "../explainer/steps-errors.js";
import { backtrackTo, failWalk, noteFailure, readLog, type Child, type Step, type Walk } from "../explainer/walk.js";
import { indentationEnd } from "./indentation.js";
import { ascendLoopRun, descendLoopRun, endLoopRun, nextLoopRound, startLoopRun } from "./loop-memo.js";

/** These forms are rare, so they are written for clarity: as generators that yield each child to walk. */
function scriptedStep(script: (walk: Walk) => Generator<Child, void>): Step {
  return (walk, frame) => {
    const steps = script(walk);
    frame.step = () => (walk.pos === FAILED_HARD ? undefined : steps.next().value);
    return steps.next().value;
  };
}

export function behindStep(body: Child): Step {
  return sequenceStep((walk) => void (walk.pos = previousCharacter(walk.input, walk.pos)), body);
}

export function longestStep(...items: Child[]): Step {
  return scriptedStep(function* (walk) {
    const start = walk.pos;
    let best = { pos: FAILED, recovered: walk.recovered };
    for (const item of items) {
      backtrackTo(walk, start);
      yield item;
      if (walk.pos > best.pos) best = { pos: walk.pos, recovered: walk.recovered };
    }
    Object.assign(walk, best);
  });
}

export function greedyStep(body: Child, end: Child): Step {
  const endsHere = aheadStep(end);
  return scriptedStep(function* (walk) {
    let best = FAILED;
    for (let at = walk.pos; at >= 0; at = walk.pos) {
      yield endsHere;
      if (walk.pos >= 0) best = at;
      backtrackTo(walk, at);
      yield body;
    }
    if (best >= 0) backtrackTo(walk, best);
  });
}

export function anyOrderStep(...items: [body: Child, min: number, max: number][]): Step {
  return scriptedStep(function* (walk) {
    const counts = items.map(() => 0);
    for (let i = 0; i < items.length; i++) {
      const [body, , max] = items[i]!;
      const at = walk.pos;
      if (counts[i]! >= max) continue;
      yield body;
      if (walk.pos < 0) backtrackTo(walk, at);
      else [counts[i], i] = [counts[i]! + 1, -1];
    }
    if (items.some(([, min], i) => counts[i]! < min)) walk.pos = FAILED;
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

export function memoizedNesting(id: number): (walk: Walk) => Nesting {
  return (walk) => {
    let run = startLoopRun(((walk.loopEnds ??= [])[id] ??= new Map()), walk.pos);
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
  nestingFor: (walk: Walk) => Nesting = countedNesting,
): Step {
  return scriptedStep(function* (walk) {
    const nesting = nestingFor(walk);
    let at = walk.pos;
    let isOpen = true;
    const ascend: Step = () => void (isOpen = nesting.ascend(at));
    const round = choiceStep(ignore, sequenceStep(close, ascend), sequenceStep(open, nesting.descend), any);
    for (yield round; walk.pos >= 0 && isOpen; yield round) at = walk.pos = nesting.next(walk.pos);
    nesting.finish(at);
    backtrackTo(walk, at);
  });
}

export const marginStep: Step = (walk) => {
  if (readLog(walk, "test")?.passed) return;
  failWalk(walk, indentationEnd(walk.input, walk.pos), { type: "other", description: "indented line" });
};

export const alignedStep: Step = (walk) => {
  const block = readLog(walk, "indentation")?.block;
  const end = indentationEnd(walk.input, walk.pos);
  if (block === "present") (walk.run.alignedLines ??= new Set()).add(end);
  // If a line's item fails, its block ends and those around it see the line too. Its indentation is not to blame.
  if (block === "none" && !walk.run.alignedLines?.has(end))
    noteFailure(walk, end, undefined, undefined, "The indentation of this line matches no open block.");
  walk.pos = block === "present" ? end : FAILED;
};
