import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkAgreement } from "../bench/harness/contest.js";
import { EXAMPLE_INPUTS } from "../bench/inputs/examples.js";
import { withFigures } from "../bench/report/page.js";
import { figureTable } from "../bench/report/table.js";
import { loadExample } from "./examples/examples.js";

test.each(["json", "libraries", "peggy", "examples", "binary", "specialists", "small", "error"])(
  "the contestants of %s agree",
  async (suite) => {
    const { contests } = await import(`../bench/suites/${suite}.js`);
    const all = await contests(8000);
    expect(all).not.toEqual([]);
    for (const contest of all) expect(() => checkAgreement(contest)).not.toThrow();
  },
);

test("the inputs of trees have errors only where they should, and edits give the trees of fresh parses", async () => {
  const { languages, slipsIn, timeKeystrokes } = await import("../bench/suites/trees.js");
  for (const language of await languages()) {
    const text = language.make(20_000);
    const slipped = slipsIn(language, text);
    for (const [who, editor] of Object.entries(language.editors)) {
      const hasError = (input: string) => editor.hasError(editor.parse(input));
      expect([hasError(text), hasError(slipped)], `${who} on ${language.name}`).toEqual([false, true]);
    }
    for (const input of [text, slipped]) expect(() => timeKeystrokes(language, input, 5)).not.toThrow();
  }
});

test("a contestant with another result is refused", () => {
  const contest = { name: "digits", input: "1.5", parsers: { a: Number, b: parseFloat, c: parseInt } };
  expect(() => checkAgreement(contest)).toThrow("digits: a and c disagree.");
});

test("every example has an input, which it accepts", async () => {
  const grammars = readdirSync("grammar/examples").filter((name) => name.endsWith(".fex"));
  expect(
    Object.keys(EXAMPLE_INPUTS)
      .map((name) => `${name}.fex`)
      .sort(),
  ).toEqual(grammars.sort());
  for (const [name, make] of Object.entries(EXAMPLE_INPUTS))
    expect((await loadExample(name)).tryParse(make(2000)).ok, name).toBe(true);
});

const figure = { work: "Work", quantity: "speed", against: "peer", ratio: 2 };

test.each([
  [{ atLeast: 2 }, "met"],
  [{ atLeast: 2.001 }, "missed"],
  [{ atMost: 2 }, "met"],
  [{ atMost: 1.999 }, "missed"],
  [{ atMost: 2, ratio: NaN }, "missed"],
  [{}, undefined],
])("a ratio of 2 against %j is %s", (target, verdict) => {
  expect(/met|missed/.exec(figureTable([{ ...figure, ...target }]))?.[0]).toBe(verdict);
});

test("new figures replace the old ones, and nothing else of the page", () => {
  const page = readFileSync("docs/performance.md", "utf8");
  const rewritten = withFigures(withFigures(page, [{ ...figure, work: "Stale" }]), [figure]);
  const prose = (text) => text.split(/<!-- (?:end of )?figures -->/).toSpliced(1, 1);
  expect(rewritten).toContain(figureTable([figure]));
  expect(rewritten).not.toContain("Stale");
  expect(prose(rewritten)).toEqual(prose(page));
  expect(() => withFigures("# Performance", [figure])).toThrow("lost the comments");
});
