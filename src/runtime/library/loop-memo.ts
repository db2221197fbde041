/**
 * Lets a loop jump to its end when it joins the path of an earlier run. Only for a loop that does nothing but move,
 * so that from one position it always goes the same way.
 */

/** One run of a loop, at one depth of nesting. */
export interface Trail {
  /** Where the loop ended after each milestone. All its runs share this. */
  ends: Map<number, number>;
  milestones: number[];
  /** The first round from here on starts at a milestone. */
  due: number;
  outer: Trail | undefined;
}

/** Runs that have joined agree on their first round in each such stretch, so that one is all they need to note. */
const MILESTONE_SPACING = 32;

function nextStretch(pos: number): number {
  return pos - (pos % MILESTONE_SPACING) + MILESTONE_SPACING;
}

export function startTrail(ends: Map<number, number>, pos: number): Trail {
  return { ends, milestones: [], due: nextStretch(pos), outer: undefined };
}

/** Where to go on with the round that would start at `pos`. */
export function followTrail(trail: Trail, pos: number): number {
  if (pos < trail.due) return pos;
  const end = trail.ends.get(pos);
  if (end === undefined) trail.milestones.push(pos);
  trail.due = nextStretch(end ?? pos);
  return end ?? pos;
}

export function descendTrail(outer: Trail): Trail {
  return { ends: outer.ends, milestones: [], due: outer.due, outer };
}

/** Ends the innermost depth. */
export function ascendTrail(trail: Trail, end: number): Trail {
  for (const milestone of trail.milestones) trail.ends.set(milestone, end);
  return trail.outer ?? trail;
}

/** Ends every depth. */
export function endTrail(trail: Trail, end: number): void {
  for (let depth: Trail | undefined = trail; depth; depth = depth.outer) ascendTrail(depth, end);
}
