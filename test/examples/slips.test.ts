/** What someone reads who makes a common slip in one of the example languages. */
import { expect, test } from "vitest";
import { project } from "../cli/project.js";
import { examplesFolder, loadExample } from "./examples.js";

const SLIPS = {
  lua: [
    ["x = (1 + 2", 'Expected ")" or an operator but end of input found.'],
    ["if x != 1 then end", "Not equal is written ~="],
    ["while x = 1 do end", "Equal is written =="],
    ["x = a && b", "The logical operators are not, and, or"],
    ["// note", "A comment starts with --"],
    ["x += 1", "A statement is a call or an assignment with ="],
    ['print("hello)', "A string must be closed on its line"],
    ["function f()\n  if x then\n    y()\nend", "in the function at 1:11"],
  ],
  toml: [
    ["[table\na = 1", 'Expected "." or "]" but end of line found.'],
    ["a = hello", "Text needs quotes"],
    ["my key = 1", "a key with spaces or signs in it needs quotes"],
    ["a = 'abc\nb = 1", "A string must be closed on its line"],
    ['a = "C:\\Users"', "A backslash starts an escape"],
    ["a = {x = 1\n}", "An inline table must stand on one line"],
  ],
  query: [
    ["select a, from t", 'Expected an expression but "from" found.'],
    ["select a form t", 'Did you mean "from"?'],
  ],
};

test.each(Object.entries(SLIPS))("%s says how to mend a slip", async (name, slips) => {
  const { tryParse } = await loadExample(name);
  for (const [input, advice] of slips) expect(tryParse(input).errors[0].format(), input).toContain(advice);
});

test("fex run leads with the summary, and shows a bracket that was opened on another line", () => {
  const { status, stderr } = project().fex("run", `${examplesFolder}query.fex`, "-e", "select (a + 1\nfrom t");
  expect(status).toBe(1);
  expect(stderr.split("\n")[0]).toBe('Error: Expected ")" or an operator but "from" found.');
  expect(stderr).toContain('This "(" is still open:\n --> <text>:1:8');
});
