import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { components } from "../src/analysis/graph.js";

const SOURCE = join(import.meta.dirname, "../src");

// ESLint holds the order of the folders. This holds that of the files within them.
test("no files import each other in a circle, not even for types", () => {
  const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const importsOf = (file: string) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)]
      .map(([, path]) => join(dirname(file), `${path}.ts`))
      .filter((path) => files.includes(path));
  expect(importsOf(join("core", "pipeline.ts")).length).toBeGreaterThan(10);
  expect(components(files, importsOf).flatMap(({ members, isCycle }) => (isCycle ? [members] : []))).toEqual([]);
});
