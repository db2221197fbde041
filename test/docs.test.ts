import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { program } from "../src/node/cli/program.js";
import { libraryNames } from "../src/resolve/library.js";
import { project } from "./cli/project.js";
import { followPage } from "./support/follow-page.js";
import { readManual, readPage, ROOT } from "./support/manual.js";

const pages = await readManual();
const pageAt = (path: string) => pages.find((page) => page.path === path);

/** Its examples are the snapshots of the diagnostics' own test. */
const DIAGNOSTICS = "docs/diagnostics.md";

describe.concurrent("the examples hold in", () => {
  for (const page of pages.filter(({ path }) => path !== DIAGNOSTICS)) test(page.path, () => followPage(page));
});

test("links lead to files and headings that exist", () => {
  const broken = pages.flatMap(({ path, links }) =>
    links.flatMap((link) => {
      if (/^https?:/.test(link)) return [];
      const [file, anchor] = link.split("#");
      const target = file ? posix.join(posix.dirname(path), file) : path;
      const exists = anchor ? pageAt(target)?.anchors.includes(anchor) : existsSync(join(ROOT, target));
      return exists ? [] : [`${path}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  const [readme, ...others] = pages;
  expect(others.map(({ path }) => path).filter((path) => !readme!.links.includes(path))).toEqual([]);
});

test("the picture is the diagram of the README's grammar", async () => {
  const { text } = pageAt("README.md")!.blocks.find(({ file }) => file === "settings.fex")!;
  const { stdout } = project({ "settings.fex": text }).fex("diagram", "settings.fex", "Value");
  await expect(stdout).toMatchFileSnapshot("../docs/diagram.svg");
});

test("the pages of the library and of other inputs have all % names, and no others", () => {
  const text = pageAt("docs/library.md")!.text + pageAt("docs/inputs.md")!.text;
  const named = [...text.matchAll(/%([a-z]\w+)/g)].map(([, name]) => name);
  expect(new Set(named)).toEqual(new Set(libraryNames()));
});

test("every flag is described; those of Peggy on its page", () => {
  const missing = program()
    .commands.flatMap(({ options }) => options)
    .filter(({ long, hidden }) => !pageAt(hidden ? "docs/peggy.md" : "docs/cli.md")!.text.includes(long!));
  expect(missing.map(({ long }) => long)).toEqual([]);
});

test.concurrent.for([
  ["fex", "S = Missing", "undefined-rule"],
  ["fex", 'S = "a"\n//> "a" ==> "b"', "it gave 'a'"],
  ["js", 'import { sep } from "node:path";\nsep.length; // => 2', "1 !== 2"],
  ["ts", 'import { sep } from "node:path";\nconst size: number = sep;', "TS2322"],
  ["sh", "fex build missing.fex", "missing.fex failed"],
  ["console", "$ echo one\ntwo", "echo one"],
])("a wrong %s example is noticed: %j", async ([kind, text, message], { expect }) => {
  const page = await readPage("wrong.md", `\`\`\`${kind}\n${text}\n\`\`\`\n`);
  await expect(followPage(page)).rejects.toThrow(message);
});
