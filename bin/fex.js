#!/usr/bin/env node
import { createRequire } from "node:module";

const args = process.argv.slice(2);
const command = args.find((arg) => !arg.startsWith("-"));

// The bundle starts sooner, and lacks the tools for editors. `import` would first scan it for the names that it exports.
const { main } = ["fmt", "lsp", "playground"].includes(command)
  ? await import("../dist/src/node/cli/main.js")
  : createRequire(import.meta.url)("../dist/cjs/src/node/cli/main.js");

await main(args);
