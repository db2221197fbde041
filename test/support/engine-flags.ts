/** Every core has a test to run, so V8's work in the background is not free. These flags nearly halve it. */
export const ENGINE_FLAGS = [
  "--no-turbo-inlining",
  "--single-threaded-gc",
  "--min-semi-space-size=16",
  "--max-semi-space-size=64",
];
