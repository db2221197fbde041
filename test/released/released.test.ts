/** Version 1 of `.fex` and `.examples`, as it was released. `cases.test.ts` runs the cases. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../cli/project.js";

const filesIn = (folder: string) =>
  readdirSync(join(import.meta.dirname, folder))
    .sort()
    .map((name) => join(import.meta.dirname, folder, name));

test("the released cases and examples are unchanged", () => {
  const hash = createHash("sha256");
  for (const path of [...filesIn("cases"), ...filesIn("examples")])
    hash.update(readFileSync(path, "utf8").replaceAll("\r\n", "\n"));
  expect(hash.digest("hex")).toBe("2b2cd399aa0f36ce67045666f4b436327a2838909001b0e7e66159cc820ecdb7");
});

test("the released grammars pass their examples", () => {
  const grammars = filesIn("examples").filter((path) => path.endsWith(".fex"));
  const { status, stdout, stderr } = project().fex("test", ...grammars);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.match(/passed/g)).toHaveLength(grammars.length);
});

test.each([
  ["node/index", ["GrammarError", "compile", "load"]],
  ["scanner/index", ["ParseError", "Scanner"]],
  ...["vite", "rollup", "esbuild", "webpack"].map((name) => [`node/plugin/${name}`, ["default"]]),
])("%s has the released exports", async (entry, names) => {
  const module = await import(new URL(`../../dist/src/${entry}.js`, import.meta.url).href);
  expect(Object.keys(module)).toEqual(expect.arrayContaining(names));
});
