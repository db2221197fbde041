import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { BIN, project } from "../cli/project.js";

const version = spawnSync("nvim", ["--version"], { encoding: "utf8" }).stdout;

test.skipIf(!version)("Neovim works with the manual's lines", () => {
  const page = readFileSync(new URL("../../docs/editors.md", import.meta.url), "utf8");
  const [current, old] = page.match(/(?<=```lua\n)[^`]+/g);
  const { path, read } = project({
    "init.lua": version.startsWith("NVIM v0.7") ? old : current,
    "a.fex": 'S = "😀" a:Nmber { return { a } }\r\nNumber = "😀" n:%nat { return n.length }\r\n',
  });
  mkdirSync(path("bin"));
  symlinkSync(BIN, path("bin/fex"));
  const script = fileURLToPath(new URL("neovim.lua", import.meta.url));
  const env = { PATH: path("bin") + delimiter + process.env.PATH, HOME: path("."), SCRIPT: script };
  const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.fex", "-c", "lua dofile(vim.env.SCRIPT)"];
  const { status, stdout, stderr } = spawnSync("nvim", args, {
    cwd: path("."),
    env,
    encoding: "utf8",
    timeout: 150_000,
  });

  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    marks: ["Nmber", "length"],
    hover: expect.stringContaining("S -> { a: number; }"),
  });
  expect(read("a.fex")).toBe('S = "😀" a:Count { return { a } }\r\nCount = "😀" n:%nat { return n }\r\n');
});
