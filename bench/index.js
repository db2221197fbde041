// npm run bench [-- suite…] [-- --write]
import { fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { writePage } from "./report/page.js";
import { figureTable } from "./report/table.js";

const SUITES =
  "json libraries peggy examples binary specialists trees small error memory scaling backtracking size build server".split(
    " ",
  );

function refuse(message) {
  console.error(`${message}\nUsage: npm run bench -- [--write | suite…]\nSuites: ${SUITES.join(", ")}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });
  } catch (error) {
    return refuse(error.message);
  }
}

/** In a process of its own, so that no suite inherits another's heap or type feedback. Undefined if it fails. */
async function runSuite(name) {
  const child = fork(new URL("run-suite.js", import.meta.url), [name]);
  let figures;
  child.on("message", (message) => (figures = message));
  await once(child, "close");
  return figures;
}

const { values: flags, positionals: names } = readArguments();
for (const name of names) if (!SUITES.includes(name)) refuse(`There is no suite "${name}".`);
if (flags.write && names.length > 0) refuse("--write needs every suite, so name none.");

const [figures, failed] = [[], []];
for (const name of names.length > 0 ? names : SUITES) {
  console.log(name);
  const measured = await runSuite(name);
  if (measured) figures.push(...measured);
  else failed.push(name);
}
console.log(`\n${figureTable(figures)}`);

if (failed.length > 0) {
  console.error(`\nFailed: ${failed.join(", ")}.${flags.write ? " Nothing was written." : ""}`);
  process.exitCode = 1;
} else if (flags.write) writePage(figures);
