/** The explainer's steps for precedence and left recursion. */
import type { Finding } from "../core/findings.js";
import { findSeed, isGrowing, plantSeed, type Seed } from "../core/growth.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { walkChild } from "./descend.js";
import { repeatStep, sequenceStep } from "./steps-base.js";
import { memoStep, reportMemoHit } from "./steps-memo.js";
import { afterChild, PAUSED, resumeLater, stepAt, type Child, type Step, type Walk } from "./walk.js";

const ANY_LEVEL = 1e6;

/** A call of a rule with levels. */
export function levelStep(rule: Child, level: number): Step {
  return (walk, start) => {
    const outer = walk.level;
    walk.level = level;
    return afterChild(walk, walkChild(walk, rule, start), (end) => {
      walk.level = outer;
      return end;
    });
  };
}

export function foldStep(seed: Child, step: Child): Step {
  const body = sequenceStep(seed, repeatStep(step));
  return (walk, start) => {
    const outer = walk.fold;
    walk.fold = { start, minLevel: walk.level ?? 0, maxLevel: ANY_LEVEL };
    return afterChild(walk, body(walk, start, start), (end) => {
      walk.fold = outer;
      return end;
    });
  };
}

/** A prefix has no level: it may stand wherever an operand may. */
export function operatorStep(body: Child, maxLevel: number, level?: number): Step {
  const close = (walk: Walk, end: number): number => {
    if (end === PAUSED) return resumeLater(walk, close);
    if (end < 0) return end;
    walk.reads++;
    walk.fold!.maxLevel = maxLevel;
    return end;
  };
  return (walk, start) => {
    if (level !== undefined) {
      walk.reads++;
      if (level < walk.fold!.minLevel || level > walk.fold!.maxLevel) return FAILED;
    }
    return close(walk, walkChild(walk, body, start));
  };
}

/** Anchors the body at the start of the left operand. */
export function fromOperandStep(body: Child): Step {
  return (walk, start) => {
    walk.reads++;
    return stepAt(walk, body)(walk, start, walk.fold?.start ?? start);
  };
}

export function growStep(
  body: Child,
  id: number,
  cycle: number,
  memo: number,
  hasLevels?: boolean,
  traceName?: string,
): Step {
  const adopt = (walk: Walk, { end, findings }: Seed<unknown>): number => {
    if (end >= 0) walk.findings = findings;
    return end;
  };
  const afterRound = (walk: Walk, seed: Seed<unknown>, before: Finding | undefined, end: number): number => {
    for (; end !== PAUSED; end = walkChild(walk, body, seed.start)) {
      const hasGrown = end > seed.end;
      if (hasGrown || end === FAILED_HARD) Object.assign(seed, { end, findings: walk.findings });
      walk.findings = before;
      if (hasGrown && seed.consulted) continue;
      walk.seeds = seed.previous;
      return adopt(walk, seed);
    }
    return resumeLater(walk, afterRound, seed, before);
  };
  const grow: Step = (walk, start) => {
    walk.reads++;
    const seed = (walk.seeds = plantSeed(walk.seeds, id, cycle, start));
    return afterRound(walk, seed, walk.findings, walkChild(walk, body, start));
  };
  const reusable = memoStep(grow, memo, hasLevels, traceName);
  return (walk, start, anchor) => {
    walk.reads++;
    const seed = findSeed(walk.seeds, id, start);
    if (seed) return reportMemoHit(walk, traceName, anchor, adopt(walk, seed));
    return (isGrowing(walk.seeds, cycle, start) ? grow : reusable)(walk, start, anchor);
  };
}
