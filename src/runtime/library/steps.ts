/** The explainer's steps for the library's own forms. */
import { previousCharacter } from "../core/matching.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { choiceStep, sequenceStep } from "../explainer/steps-base.js";
import { aheadStep } from "../explainer/steps-errors.js";
import {
  backtrackTo,
  failWalk,
  nextLogEntry,
  noteFailure,
  type Child,
  type Step,
  type Walk,
} from "../explainer/walk.js";
import { indentationEnd } from "./indentation.js";
import { ascendTrail, descendTrail, endTrail, followTrail, startTrail } from "./loop-memo.js";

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

export function nestStep(ignore: Child, close: Child, open: Child, any: Child): Step {
  return scriptedStep(function* (walk) {
    let depth = 0;
    const count =
      (change: number): Step =>
      () =>
        void (depth += change);
    const round = choiceStep(ignore, sequenceStep(close, count(-1)), sequenceStep(open, count(1)), any);
    for (;;) {
      const at = walk.pos;
      yield round;
      if (walk.pos < 0 || depth < 0) return backtrackTo(walk, at);
    }
  });
}

/** As `nestStep`, but it does not go the same way twice. */
export function trailedStep(ignore: Child, close: Child, open: Child, any: Child, id: number): Step {
  return scriptedStep(function* (walk) {
    let trail = startTrail(((walk.loopEnds ??= [])[id] ??= new Map()), walk.pos);
    let at = walk.pos;
    let isClosed = false;
    const ascend: Step = () => {
      isClosed = !trail.outer;
      trail = ascendTrail(trail, at);
    };
    const descend: Step = () => void (trail = descendTrail(trail));
    const round = choiceStep(ignore, sequenceStep(close, ascend), sequenceStep(open, descend), any);
    for (yield round; walk.pos >= 0 && !isClosed; yield round) at = walk.pos = followTrail(trail, walk.pos);
    endTrail(trail, at);
    backtrackTo(walk, at);
  });
}

/** The log has whether the line is deep enough to open a block. */
export const marginStep: Step = (walk) => {
  if (nextLogEntry(walk) === true) return;
  failWalk(walk, indentationEnd(walk.input, walk.pos), { type: "other", description: "indented line" });
};

/** The log has 0 for this block's indentation, less for that of an outer one, and more for any other. */
export const alignedStep: Step = (walk) => {
  const order = Number(nextLogEntry(walk));
  const end = indentationEnd(walk.input, walk.pos);
  if (order > 0) noteFailure(walk, end, undefined, undefined, "The indentation of this line matches no open block.");
  walk.pos = order === 0 ? end : FAILED;
};
