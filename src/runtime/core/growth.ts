import type { Finding } from "./findings.js";
import { FAILED } from "./run.js";

/** The longest match so far of a left-recursive rule that is being parsed. Seeds form a stack. */
export interface Seed<State> {
  id: number;
  cycle: number;
  start: number;
  end: number;
  /** If the rule never asked for itself, another round would give the same match. */
  consulted: boolean;
  value?: unknown;
  state?: State;
  findings?: Finding | undefined;
  previous: Seed<State> | undefined;
}

export function plantSeed<State>(
  previous: Seed<State> | undefined,
  id: number,
  cycle: number,
  start: number,
): Seed<State> {
  return { id, cycle, start, end: FAILED, consulted: false, value: undefined, previous };
}

export function findSeed<State>(top: Seed<State> | undefined, id: number, start: number): Seed<State> | undefined {
  let seed = top;
  while (seed?.start === start && seed.id !== id) seed = seed.previous;
  if (seed?.start !== start) return undefined;
  seed.consulted = true;
  return seed;
}

/** While it is, results of the cycle's rules at this position depend on a seed, and cannot be reused. */
export function isGrowing<State>(top: Seed<State> | undefined, cycle: number, start: number): boolean {
  for (let seed = top; seed?.start === start; seed = seed.previous) if (seed.cycle === cycle) return true;
  return false;
}
