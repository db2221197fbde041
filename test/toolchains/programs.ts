import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { project } from "../output/project.js";
import { ROOT } from "../support/bundle.js";

const FOLDERS = [process.env.FEX_TOOLS ?? [], process.env.PATH?.split(delimiter) ?? []].flat();

function find(name: string, ...probe: string[]): string | undefined {
  return FOLDERS.map((folder) => join(folder, name)).find((path) => spawnSync(path, probe).status === 0);
}

export const DENO = find("deno", "--version");

/** A Node that runs TypeScript. */
export const NEW_NODE = find("node", "-e", "process.exit(process.features.typescript ? 0 : 1)");

/** A project that has fex and the bundlers installed. */
export function installed(files: Record<string, string | Uint8Array>) {
  const folder = project(files);
  mkdirSync(folder.path("node_modules"), { recursive: true });
  symlinkSync(ROOT, folder.path("node_modules/fex-peg"));
  for (const name of ["vite", "vitest", "webpack", "esbuild", "rollup"]) {
    symlinkSync(join(ROOT, "node_modules", name), folder.path(`node_modules/${name}`));
  }
  const run = (program: string, ...args: string[]) => {
    const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: folder.path(".deno") };
    const { stdout, stderr } = spawnSync(program, args, { cwd: folder.root, env, encoding: "utf8", timeout: 150_000 });
    return (stdout + stderr).trim();
  };
  return { ...folder, run, fex: (...args: string[]) => run(process.execPath, join(ROOT, "bin/fex.js"), ...args) };
}
