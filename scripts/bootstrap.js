// Compiles grammar/fex.fex to generated/ with the reader that is built now. A grammar with errors leaves the old files
// as they are. With --check, writes nothing, and fails if they are stale.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Only editors need the syntax tree, so the compiler's own reader does without its code. */
const OUTPUTS = [["generated/reader.ts"], ["generated/tree-reader.ts", "--with", "tree"]];

const cwd = fileURLToPath(new URL("..", import.meta.url));
for (const output of OUTPUTS) {
  const command = ["bin/fex.js", "build", "grammar/fex.fex", "-o", ...output, ...process.argv.slice(2)];
  process.exitCode ||= spawnSync(process.execPath, command, { cwd, stdio: "inherit" }).status ?? 1;
}
