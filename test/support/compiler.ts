/** `load` with the hooks that only fex's own tools have. */
import type { Hooks } from "../../src/core/job.js";
import { startLoading } from "../../src/core/load.js";
import type { Parser } from "../../src/core/parser.js";
import type { LoadOptions } from "../../src/core/settings.js";
import { nodeHost } from "../../src/node/host.js";

export async function loadWith(source: string, options: LoadOptions, hooks: Hooks) {
  return (await startLoading(nodeHost(), source, options, hooks).instance.run()) as Parser;
}
