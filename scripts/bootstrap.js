// Compiles grammar/fex.fex to generated/reader.ts with the reader that is built now. A grammar with errors leaves the
// old reader as it is. With --check, writes nothing, and fails if the reader is stale.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const command = ["bin/fex.js", "build", "grammar/fex.fex", "-o", "generated/reader.ts", ...process.argv.slice(2)];
const cwd = fileURLToPath(new URL("..", import.meta.url));
process.exitCode = spawnSync(process.execPath, command, { cwd, stdio: "inherit" }).status ?? 1;
