/** How a cost grows from one input to another of ten times the size. */
import { GCProfiler, getHeapStatistics } from "node:v8";
import { median, race } from "./race.js";
import { bytes, duration, KB, rounded } from "./units.js";

/** Less than this is lost in what the measuring allocates. */
const LEAST_BYTES = 16 * KB;

function inUse() {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** All that a job allocates: what the heap gained and what was collected meanwhile. No peak can be higher. */
function allocatedBy(job) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = inUse();
  job();
  const gained = inUse() - before;
  const size = ({ heapStatistics }) => heapStatistics.usedHeapSize + heapStatistics.externalMemory;
  return profiler
    .stop()
    .statistics.reduce((sum, { beforeGC, afterGC }) => sum + size(beforeGC) - size(afterGC), gained);
}

function growth(name, [small, large], show) {
  console.log(`  ${name}: ${show(small)} to ${show(large)}, ${rounded(large / small)} times`);
  return { name, ratio: large / small };
}

export const timeGrowth = (name, jobs) => growth(name, race(jobs, 7), duration);

export function memoryGrowth(name, jobs) {
  const typical = (job) => Math.max(LEAST_BYTES, median(Array.from({ length: 5 }, () => allocatedBy(job))));
  return growth(name, jobs.map(typical), bytes);
}

export const steepest = (growths) => growths.reduce((a, b) => (b.ratio > a.ratio ? b : a));
