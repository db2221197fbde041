import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core free, which on a small machine is half of them.
    maxWorkers: availableParallelism(),
    // Only there to end a hang: many tests start compilers or bundlers, maybe on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Plain JavaScript, with large generated parsers that Vite would spend seconds on.
    server: { deps: { external: [/\/bench\/(out|harness|suites)\//] } },
    expect: { poll: { timeout: 60_000 } },
  },
});
