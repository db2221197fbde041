/** Timing, and the statistics of it. */

const WARM_UP_MS = 300;
const TURN_MS = 50;

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Holds the latest result, so that V8 cannot drop the work that made it. */
const sink = { result: undefined };

/** Milliseconds a call. The clock is read once for each batch, as reading it costs as much as a short parse. */
function takeTurn(job, duration, batch) {
  const start = performance.now();
  for (let calls = batch; ; calls += batch) {
    for (let i = 0; i < batch; i++) sink.result = job();
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / calls;
  }
}

/** The median milliseconds a call of each job. The jobs take turns, so that noise hits all alike. */
export function race(jobs, rounds = 9) {
  const runners = jobs.map((job) => ({ job, batch: Math.ceil(1 / takeTurn(job, WARM_UP_MS, 1)), times: [] }));
  for (let round = 0; round < rounds; round++) {
    // A job pays for some of the garbage of the one before it, so the order alternates.
    for (const { job, batch, times } of round % 2 ? runners.toReversed() : runners)
      times.push(takeTurn(job, TURN_MS, batch));
  }
  return runners.map(({ times }) => median(times));
}
