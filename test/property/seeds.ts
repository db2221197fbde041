/**
 * Runs a property on seed after seed. By default the seeds are fixed and few.
 *
 *   FEX_SEED=123      the first seed, or "random"
 *   FEX_MINUTES=10    run each property for this long, printing each fault as it is found
 *   FEX_RUNS=1        run each property on this many seeds
 */
import { expect } from "vitest";

const { FEX_SEED = "1", FEX_MINUTES, FEX_RUNS } = process.env;
export const FIRST_SEED = FEX_SEED === "random" ? Math.floor(Math.random() * 2 ** 30) : Number(FEX_SEED);
const DURATION = Number(FEX_MINUTES ?? 0) * 60_000;
const MAX_FAULTS = DURATION ? 12 : 3;

if (!Number.isInteger(FIRST_SEED) || !(DURATION >= 0) || !(Number(FEX_RUNS ?? 1) > 0)) {
  throw new Error('FEX_SEED must be an integer or "random"; FEX_MINUTES and FEX_RUNS must be positive numbers.');
}

/** For `test`: shrinking a fault may go on after the time is up. */
export const TIMEOUT = DURATION + 600_000;

/** `property` describes the fault that it finds, if any. */
export async function forSeeds(runs: number, property: (seed: number) => Promise<string | undefined>) {
  const deadline = Date.now() + DURATION;
  const faults: string[] = [];
  let seed = FIRST_SEED;
  for (; DURATION ? Date.now() < deadline : seed < FIRST_SEED + Number(FEX_RUNS ?? runs); seed++) {
    const fault = await property(seed);
    if (fault) faults.push(`FEX_SEED=${seed}\n${fault}`);
    if (fault && DURATION) process.stderr.write(`${faults.at(-1)}\n\n`);
    if (faults.length === MAX_FAULTS) break;
    // Lets the test runner answer its messages.
    await new Promise(setImmediate);
  }
  if (DURATION) process.stderr.write(`${faults.length} faults in the seeds from ${FIRST_SEED} to ${seed}\n`);
  if (faults.length > 0) expect.fail(DURATION ? "See the faults above." : faults.join("\n\n"));
}
