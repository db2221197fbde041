import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { ENGINE_FLAGS } from "./test/support/engine-flags.js";

const BUILT = fileURLToPath(new URL("dist/", import.meta.url));
const CODE_CACHE = fileURLToPath(new URL("test/support/code-cache.cjs", import.meta.url));

/** These start other tools, such as `tsc` and bundlers, or take long. `npm test` leaves them to `npm run test:slow`. */
const SLOW = [
  ...["toolchains/*", "docs", "limits", "trees", "property/trees", "bench", "api/packaging", "editor/browser"],
  ...["playground/browser", "lsp/neovim", "cli/usage", "property/types"],
  ...["property/extras", "property/peggy", "lsp/language", "cli/extension"],
  ...[
    "output/plugin",
    "output/browser",
    "output/compile",
    "output/check",
    "output/type-names",
    "cli/build",
    "cli/check",
  ],
].map((name) => `test/${name}.test.ts`);

/** The longest files start first, so that no worker is left alone with one at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isSlow = ({ moduleId }: TestSpecification) => Number(/test\/(property|cli|cases|docs|limits)/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  // Tests run what `npm run build` made, as Node loads it. Through Vite, every call of an import would be slower.
  resolve: { alias: [{ find: /^(?:\.\.\/)+(src|generated)\//, replacement: `${BUILT}$1/` }] },
  test: {
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
    setupFiles: ["test/support/setup.ts"],
    // The default leaves a core free, which on a small machine is half of them.
    maxWorkers: availableParallelism(),
    // The compiler is loaded and warmed up once for each worker, not once for each file. It keeps no state between calls.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    execArgv: ENGINE_FLAGS,
    // Only there to end a hang: many tests start compilers or bundlers, maybe on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Plain JavaScript, with large generated parsers that Vite would spend seconds on.
    server: { deps: { external: [/\/dist\//, /\/bench\/(out|harness|suites)\//] } },
    env: {
      // No test opens a secure connection, and reading certificates can take longer than a whole command.
      NODE_EXTRA_CA_CERTS: "",
      NODE_OPTIONS: `--require ${JSON.stringify(CODE_CACHE)}`,
    },
    expect: { poll: { timeout: 60_000 } },
  },
});
