export const KB = 1000;
export const MB = 1000 * KB;

/** Three digits, which is already more than a rerun confirms. */
export const rounded = (value) => String(Number(value.toPrecision(3)));

export function bytes(count) {
  if (count < KB) return `${count} bytes`;
  return count < MB ? `${rounded(count / KB)} kB` : `${rounded(count / MB)} MB`;
}

export function duration(ms) {
  if (ms < 0.001) return `${rounded(ms * 1e6)} ns`;
  return ms < 1 ? `${rounded(ms * 1000)} µs` : `${rounded(ms)} ms`;
}
