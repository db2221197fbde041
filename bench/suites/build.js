/** The two compilers' commands, from the start of the process to its end. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { inProject, outputPath } from "../harness/parsers.js";
import { race } from "../harness/race.js";
import { duration } from "../harness/units.js";
import { JAVASCRIPT_GRAMMAR } from "../inputs/published.js";

const [FEX, PEGGY] = ["bin/fex.js", "node_modules/peggy/bin/peggy.js"].map(inProject);
const [LARGE, SMALL] = [JAVASCRIPT_GRAMMAR, "bench/json.peggy"].map(inProject);
const INPUT = '{"a": [1, 2]}';

// Reading certificates would add the same time to both sides, and so flatter the slower.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: "" };

function command(...args) {
  return () => execFileSync(process.execPath, args, { stdio: "pipe", env });
}

function building(name, ...args) {
  const build = command(...args, LARGE, "-o", outputPath(name));
  return () => {
    build();
    // Neither may find its work already done.
    rmSync(outputPath(name));
  };
}

export function measure() {
  const [javaScript, typeScript, peggy] = race([
    building("built.mjs", FEX, "build"),
    building("built.ts", FEX, "build", "--no-format"),
    building("built.js", PEGGY),
  ]);
  console.log(
    `  javascript.pegjs: fex ${duration(javaScript)}, as TypeScript ${duration(typeScript)}, peggy ${duration(peggy)}`,
  );
  const [run, peggyRun] = race([command(FEX, "run", SMALL, "-e", INPUT), command(PEGGY, SMALL, "-t", INPUT)]);
  console.log(`  json.peggy on one line: fex ${duration(run)}, peggy ${duration(peggyRun)}`);
  return [
    { work: "`fex build javascript.pegjs -o p.mjs`", against: "`peggy`", ratio: javaScript / peggy, atMost: 3 },
    { work: "`fex build --no-format javascript.pegjs`", against: "`peggy`", ratio: typeScript / peggy, atMost: 2 },
    { work: "`fex run json.peggy` on one line", against: "`peggy -t`", ratio: run / peggyRun, atMost: 2.5 },
  ].map((figure) => ({ ...figure, quantity: "time" }));
}
