#!/usr/bin/env node
import { createRequire } from "node:module";

// `import` would first scan the bundle for the names that it exports.
const { main } = createRequire(import.meta.url)("../dist/cjs/src/node/cli/main.js");

await main(process.argv.slice(2));
