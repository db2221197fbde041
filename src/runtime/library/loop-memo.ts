/**
 * Memoizes where a loop ends, so that a run can jump there when it reaches a position that an earlier run passed.
 * Only for a loop that does nothing but move, and so always goes the same way from one position.
 */

/** One run of a loop, at one depth of nesting. */
export interface LoopRun {
  /** Where the loop ended after each sampled position. All its runs share this. */
  ends: Map<number, number>;
  /** The sampled positions that this run has passed. */
  samples: number[];
  /** The first round that starts here or later is sampled. */
  nextSample: number;
  outer: LoopRun | undefined;
}

/** Two runs that have met start the same rounds from then on, so sampling one round in each such interval is enough. */
const SAMPLE_INTERVAL = 32;

function nextInterval(pos: number): number {
  return pos - (pos % SAMPLE_INTERVAL) + SAMPLE_INTERVAL;
}

export function startLoopRun(ends: Map<number, number>, pos: number): LoopRun {
  return { ends, samples: [], nextSample: nextInterval(pos), outer: undefined };
}

/** Where to go on with the round that would start at `pos`. */
export function nextLoopRound(run: LoopRun, pos: number): number {
  if (pos < run.nextSample) return pos;
  const end = run.ends.get(pos);
  if (end === undefined) run.samples.push(pos);
  run.nextSample = nextInterval(end ?? pos);
  return end ?? pos;
}

export function descendLoopRun(outer: LoopRun): LoopRun {
  return { ends: outer.ends, samples: [], nextSample: outer.nextSample, outer };
}

/** Ends the innermost depth. */
export function ascendLoopRun(run: LoopRun, end: number): LoopRun {
  for (const sample of run.samples) run.ends.set(sample, end);
  return run.outer ?? run;
}

/** Ends every depth. */
export function endLoopRun(run: LoopRun, end: number): void {
  for (let depth: LoopRun | undefined = run; depth; depth = depth.outer) ascendLoopRun(depth, end);
}
