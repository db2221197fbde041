/** The explainer's steps for precedence and left recursion. */
import { findSeed, isGrowing, plantSeed } from "../core/growth.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { repeatStep, sequenceStep } from "./steps-base.js";
import { memoStep, reportMemoHit } from "./steps-replay.js";
import { backtrackTo, type Child, type Step } from "./walk.js";

const ANY_LEVEL = 1e6;

/** The fold's frame holds the highest level that an operator may have in its `mark`. */
export function foldStep(seed: Child, step: Child): Step {
  const body = sequenceStep(seed, repeatStep(step));
  return (_walk, frame) => {
    if (frame.phase > 0) return;
    frame.fold = frame;
    frame.mark = ANY_LEVEL;
    return body;
  };
}

/** A prefix has no level: it may stand wherever an operand may. */
export function operatorStep(body: Child, maxLevel: number, level?: number): Step {
  return (walk, { phase, fold }) => {
    if (phase > 0) {
      if (walk.pos >= 0) fold!.mark = maxLevel;
    } else if (level === undefined || (fold!.level <= level && level <= fold!.mark)) return body;
    else walk.pos = FAILED;
    return;
  };
}

/** Anchors the body at the start of the left operand. */
export function fromOperandStep(body: Child): Step {
  return (walk, { phase, fold }) => {
    if (phase > 0) return;
    walk.anchor = fold?.start ?? -1;
    return body;
  };
}

export function growStep(body: Child, id: number, cycle: number, memo: number, traceName?: string): Step {
  const grow: Step = (walk, { phase, start }) => {
    if (phase === 0) walk.seeds = plantSeed(walk.seeds, id, cycle, start);
    else {
      const seed = walk.seeds!;
      const hasGrown = walk.pos > seed.end;
      if (hasGrown || walk.pos === FAILED_HARD) Object.assign(seed, { end: walk.pos, recovered: walk.recovered });
      if (!hasGrown || !seed.consulted) {
        Object.assign(walk, { pos: seed.end, seeds: seed.previous }, seed.end >= 0 && { recovered: seed.recovered });
        return;
      }
      backtrackTo(walk, start);
    }
    return body;
  };
  const reusable = memoStep(grow, memo, traceName);
  return (walk, frame) => {
    const seed = findSeed(walk.seeds, id, frame.start);
    if (!seed) return (frame.step = isGrowing(walk.seeds, cycle, frame.start) ? grow : reusable)(walk, frame);
    walk.pos = seed.end;
    if (seed.end >= 0) walk.recovered = seed.recovered;
    return reportMemoHit(walk, frame, traceName);
  };
}
