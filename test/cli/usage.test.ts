import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { fails, project, succeeds, SUM } from "./project.js";

test("prints its version", () => {
  expect(project().fex("--version")).toEqual(succeeds(`${manifest.version}\n`));
});

test.each(["", "build", "run", "check", "test", "diagram", "explain"])("has help with examples: fex %s", (command) => {
  const args = [command, "--help"].filter(Boolean);
  expect(project().fex(...args)).toEqual(succeeds(expect.stringContaining(`Examples:\n  fex ${command}`)));
});

test.each([
  ["", "Usage: fex"],
  ["biuld sum.fex", "Did you mean build?"],
  ["build", "missing required argument"],
  ["build sum.fex --wach", "Did you mean --watch?"],
  ["build sum.fex --with magic", 'There is no extra "magic"'],
  ["build sum.fex --max-depth 0", "a whole number above 0"],
  ["build sum.fex --check --watch", "cannot be used with"],
  ["build sum.fex --check -o -", "neither --check nor --watch"],
  ["build sum.fex -o x.ts --language js", 'does not go with the name "x.ts"'],
  ["build sum.fex -o x.mjs --format commonjs", 'does not go with the name "x.mjs"'],
  ["build sum.fex -o x.txt", "must end in .ts"],
  ["build sum.fex --plugin ts-pegjs", "Peggy's flag --plugin is not supported"],
  ["build sum.fex -t 1", "Peggy's flag --test is not supported. Use \"fex run"],
  ["build sum.fex --format globals", 'Peggy\'s format "globals" is not supported'],
  ["run sum.fex in.txt -e 1", "either -e or files"],
  ["run sum.fex -e 1 --start Nmuber", 'no rule "Nmuber". Did you mean "Number"?'],
  ["run sum.fex -e 1 --trace-rules Other", "Its rules are Sum, Number, Space."],
  ["run sum.fex --encoding klingon", "windows-1252"],
  ["run sum.fex --options [1]", "a JSON object"],
  ["explain sum.fex Other", 'no rule "Other"'],
  ["diagram sum.fex Other", 'no rule "Other"'],
  ["diagram sum.fex -o x.svg", "With a rule's name"],
  ["diagram sum.fex -o sum.fex", "is the grammar itself"],
  ["test sum.examples", "Name the grammar"],
])("a wrong call exits with 2 and writes nothing: fex %s", (call, message) => {
  const { fex, list } = project({ "sum.fex": SUM });
  expect(fex(...call.split(" ").filter(Boolean))).toEqual(fails(2, message));
  expect(list()).toEqual(["sum.fex"]);
});

test.each(["build", "run", "check", "test", "diagram", "explain"])("fex %s reports a bad grammar", (command) => {
  const { fex } = project({ "bad.fex": 'A = "a\n', "folder/x": "" });
  expect(fex(command, "none.fex")).toEqual(fails(1, "Cannot read none.fex: no such file"));
  expect(fex(command, "folder")).toEqual(fails(1, "Cannot read folder: it is a folder"));
  expect(fex(command, "bad.fex")).toEqual(fails(1, "--> bad.fex:1:5"));
});

test.each(["build", "check", "diagram", "explain"])("fex %s does not run the grammar's code", (command) => {
  const { fex } = project({ "g.fex": '{{ throw new Error("ran") }}\nA = "a"' });
  expect(fex(command, "g.fex")).toMatchObject({ status: 0, stderr: "" });
});

test.each(["build --no-format", "run -e é", "check", "explain"])("--encoding reaches imports: fex %s", (call) => {
  const { fex } = project({
    "g.fex": 'import { B } from "./old.fex"\nA = B',
    "old.fex": Buffer.from('B = "é"', "latin1"),
  });
  expect(fex(...call.split(" "), "g.fex", "--encoding", "latin1")).toMatchObject({ status: 0, stderr: "" });
});

test("explain shows the optimized rules", () => {
  const { fex } = project({ "g.fex": 'A = $("a" "b" "c")' });
  expect(fex("explain", "g.fex", "A")).toEqual(succeeds(expect.stringContaining('"abc"')));
});
