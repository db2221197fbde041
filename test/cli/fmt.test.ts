import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fails, project, succeeds } from "./project.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const MESSY = 'A="é"{return 1}\n';
const TIDY = 'A = "é" { return 1 }\n';

test("formats each file in its encoding, and leaves a bad one as it is", () => {
  const forms: Record<string, (text: string) => Buffer> = {
    "plain.fex": (text) => Buffer.from(text),
    "windows.fex": (text) => Buffer.from(`\uFEFF${text.replace("\n", "\r\n")}`),
    "little.fex": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "big.fex": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    "legacy.fex": (text) => Buffer.from(text, "latin1"),
  };
  const { fex, read, write, path, list } = project({ "bad.fex": "A=(a" });
  for (const [name, form] of Object.entries(forms)) write(name, form(MESSY));
  const files = list();

  const result = fex("fmt", "--encoding", "latin1", "missing.fex", ...files);
  expect(result).toEqual(fails(1, "Cannot read missing.fex"));
  expect(result.stderr).toContain("bad.fex:1:3");
  expect(read("bad.fex")).toBe("A=(a");
  for (const [name, form] of Object.entries(forms)) expect(readFileSync(path(name)), name).toEqual(form(TIDY));
  expect(list()).toEqual(files);
});

test("--check names what is not formatted, and writes nothing", () => {
  const { fex, read } = project({
    "a.fex": MESSY,
    "b.fex": TIDY,
    "c/c.fex": TIDY,
    "c/.prettierrc": "{ tabWidth: wide }",
  });
  const result = fex("fmt", "--check", "c/c.fex", "a.fex", "b.fex");
  expect(result).toEqual(fails(1, "a.fex is not formatted"));
  expect(result.stderr).toMatch(/Cannot format c\/c\.fex: .*tabWidth/);
  expect(result.stderr).not.toContain("b.fex");
  expect(read("a.fex")).toBe(MESSY);
});

test("standard input comes out as prettier prints the file with the plugin", () => {
  const text = 'A=a{return "x"}\r\n/b\r\n';
  const { pipe, node, path } = project({ "g.fex": text, ".prettierrc": "{ singleQuote: true }" });
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/fex-peg"), "junction");
  const formatted = succeeds("A\r\n  = a { return 'x' }\r\n  / b\r\n");
  expect(pipe(text, "fmt", "-")).toEqual(formatted);
  expect(node(`${ROOT}node_modules/prettier/bin/prettier.cjs`, "--plugin", "fex-peg/prettier", "g.fex")).toEqual(
    formatted,
  );
});
