import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { ENGINE_FLAGS } from "../support/engine-flags.js";

export const BIN = fileURLToPath(new URL("../../bin/fex.js", import.meta.url));

export const SUM = `Sum = terms:Number|1.., "+"| { return terms.reduce((a, b) => a + b) }
Number = %nat
#skip Space = %ws
`;

/** A folder with these files for one test, and ways to run the real command in it. */
export function project(files: Record<string, string | Uint8Array> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "fex cli é-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name: string) => join(cwd, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const node = (args: string[], input: string | Uint8Array = "") => {
    // The test's own timeout cannot end a call that blocks.
    const limits = { maxBuffer: 1 << 28, timeout: 150_000 };
    const result = spawnSync(process.execPath, args, { cwd, input, encoding: "utf8", ...limits });
    return { status: result.status, stdout: result.stdout, stderr: result.stderr };
  };
  const pipe = (input: string | Uint8Array, ...args: string[]) => {
    const result = node([...ENGINE_FLAGS, BIN, ...args], input);
    expect(result.stderr, "no stack trace").not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
    return result;
  };
  const start = (...args: string[]) => {
    const child = spawn(process.execPath, [BIN, ...args], { cwd });
    onTestFinished(() => void child.kill());
    const closed = new Promise((resolve) => child.on("close", resolve));
    /** Waits for output, and leaves it unread. */
    const speaks = async () => {
      await once(child.stdout, "readable");
      if (child.stdout.readableLength === 0) throw new Error(`It ended with ${await closed}: ${running.stderr}`);
    };
    const running = { child, stderr: "", closed, speaks };
    child.stderr.on("data", (data) => (running.stderr += data));
    return running;
  };
  return {
    path,
    write,
    read: (name: string) => readFileSync(path(name), "utf8"),
    list: (folder = ".") => readdirSync(path(folder)).sort(),
    node: (...args: string[]) => node(args),
    fex: (...args: string[]) => pipe("", ...args),
    pipe,
    start,
  };
}

export const succeeds = (stdout: string) => ({ status: 0, stdout, stderr: "" });

export const fails = (status: number, message: string) => ({
  status,
  stdout: "",
  stderr: expect.stringContaining(message),
});
