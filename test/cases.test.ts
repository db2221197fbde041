import { beforeAll, describe, expect, test } from "vitest";
import { CASE_FILES } from "./support/case-files.js";
import { readCases, runCase, typedGrammarOf, type TestCase } from "./support/cases.js";
import { strictTypeProblems } from "./support/strict-types.js";

for (const { name, cases } of CASE_FILES) {
  describe(name, () => {
    for (const testCase of cases.filter(({ checks }) => checks.some(({ kind }) => kind !== "type"))) {
      test(testCase.title, () => runCase(testCase, { types: false }));
    }
  });
}

/** Code is unsound if it is a Peggy file's, reads options that it does not declare, or has the comment `// untyped`. */
function hasSoundCode({ files, checks }: TestCase) {
  if (checks.some(({ kind }) => kind === "type")) return true;
  const isUnsound = ({ name, text }: TestCase["files"][number]) =>
    /\.(peggy|pegjs)$/.test(name) ||
    text.includes("// untyped") ||
    (/\boptions\./.test(text) && !text.includes("#options"));
  return !files.some(isUnsound) && !checks.some(({ kind }) => kind === "error");
}

describe("strict types", () => {
  const cases = CASE_FILES.flatMap((file) => file.cases).filter(hasSoundCode);
  let problems: string[][];
  beforeAll(async () => {
    problems = await strictTypeProblems(cases.map(typedGrammarOf));
  });
  cases.forEach(({ title }, index) => test(title, () => expect(problems[index]).toEqual([])));
});

describe("the case runner", () => {
  test.each([
    ['S = "a"', "There is no case"],
    ['## idle\nS = "a"', 'The case "idle" checks nothing.'],
    ['## slip\nS = "a"\n> "a" => "a"', "This is no check"],
  ])("refuses %j", (text, message) => expect(() => readCases(text)).toThrow(message));

  test.each([
    ['"a" ==> "b"', "it gave 'a'"],
    ['"a" ==> fails()', "it gave 'a'"],
    ['"b" ==> "b"', "it failed at 1:1"],
    ['"b" ==> fails("1:2")', "it failed at 1:1"],
    ['"b" ==> fails(null, "other words")', "it failed at 1:1"],
    ["run p.missing() ==> fails()", "it threw TypeError"],
    ["warning unused-rule", "the compiler reported nothing"],
    ["type Result ==> number", "TS2322"],
  ])("notices that %s does not hold", async (check, message) => {
    await expect(runCase(readCases(`## wrong\nS = "a"\n> ${check}`)[0]!)).rejects.toThrow(message);
  });
});
