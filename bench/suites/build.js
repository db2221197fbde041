/** The two commands on a large grammar, from the start of the process to its end. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { inProject, outputPath } from "../harness/parsers.js";
import { race } from "../harness/race.js";
import { duration } from "../harness/units.js";
import { JAVASCRIPT_GRAMMAR } from "../inputs/published.js";

function command(output, script, ...args) {
  return () => {
    execFileSync(process.execPath, [inProject(script), ...args, inProject(JAVASCRIPT_GRAMMAR), "-o", output], {
      stdio: "pipe",
    });
    // Neither may find its work already done.
    rmSync(output);
  };
}

export function measure() {
  const [fex, peggy] = race([
    command(outputPath("built.ts"), "bin/fex.js", "build", "--no-format"),
    command(outputPath("built.js"), "node_modules/peggy/bin/peggy.js"),
  ]);
  console.log(`  javascript.pegjs: fex ${duration(fex)}, peggy ${duration(peggy)}`);
  const work = "`fex build --no-format javascript.pegjs`";
  return [{ work, quantity: "time", against: "`peggy`", ratio: fex / peggy, atMost: 2 }];
}
