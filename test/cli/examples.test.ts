import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fails, project, succeeds, SUM } from "./project.js";

const withExamples = (grammar: string, examples: string | Buffer) =>
  project({ "g.fex": grammar, "g.examples": examples });

/** Tests one grammar against each of the files, named 0.examples and so on, in one process. */
function testEach(grammar: string, examples: string[]) {
  const { fex, write } = project();
  examples.forEach((text, index) => {
    write(`${index}.fex`, grammar);
    write(`${index}.examples`, text);
  });
  return fex("test", ...examples.map((_, index) => `${index}.fex`));
}

test("any input can be written, in a file with any line ends", () => {
  const examples = String.raw`## empty
>
value: ""
## lines that look like the format
> ## no name
>
// a comment
>   value: 1
>
value: "## no name\n\n  value: 1\n"
## escapes
input: "\r\n\u0000\ud800 "
value: "\r\n\u0000\ud800 "`;
  const files = ["\n", "\r\n", "\r"].map((lineEnd) => `\uFEFF${examples.replaceAll("\n", lineEnd)}`);
  expect(testEach("A = $.*", files)).toEqual(
    succeeds("0.examples: 3 passed\n1.examples: 3 passed\n2.examples: 3 passed\n"),
  );
});

test("values are compared as data, and big integers exactly", () => {
  const grammar = "#options { k?: number }\nA = n:%bigint { return { n, k: options.k } }";
  const examples = `## order and spelling\noptions: {"k": 1}\n> 5\nvalue: {"k": 1.0, "n": 5}
## last digit\n> 9007199254740993\nvalue: { "n": 9007199254740992 }
## string\n> 5\nvalue: { "n": "5" }`;
  const { status, stdout, stderr } = withExamples(grammar, examples).fex("test", "g.fex");
  expect([status, stdout]).toEqual([1, "g.examples: 1 passed, 2 failed\n"]);
  expect(stderr).toContain(`error: The example "last digit" (g.examples:5) failed (- expected, + got):
  - value: { "n": 9007199254740992 }
  + value: { "n": 9007199254740993 }`);
});

test("an error is checked by its place, and by its message if it has one", () => {
  const examples = ["1:3", "1:2", "1:3 Expected"].map((error) => `## ${error}\n> 1+\nerror: ${error}\n`).join("");
  expect(withExamples(SUM, examples).fex("test", "g.fex").stdout).toBe("g.examples: 1 passed, 2 failed\n");
});

test("an exception fails its example, also with --update", () => {
  const { fex } = withExamples('A = "a" { throw new Error("boom") } / "b"', '## a\n> a\n## b\n> b\nvalue: "b"');
  expect(fex("test", "g.fex", "--update")).toEqual({
    ...fails(1, 'While parsing the example "a" (g.examples:1)'),
    stdout: "g.examples: 1 passed, 1 failed\n",
  });
});

test.each(["utf8", "utf16le"] as const)("--update changes only what fails, in %s", (encoding) => {
  const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, encoding);
  const { fex, path } = withExamples(
    SUM,
    saved("## right\n> 1+1\nvalue:   2.0\n\n## wrong\n> 1+2\n// why\nvalue:\n  [4]\n\n// é\n## new\n> +"),
  );
  expect(fex("test", "g.fex").stderr).toContain('"new" (g.examples:12) expects nothing');
  expect(fex("test", "g.fex", "--update")).toEqual(succeeds("g.examples: 1 passed, 2 updated\n"));
  expect(readFileSync(path("g.examples"))).toEqual(
    saved(
      "## right\n> 1+1\nvalue:   2.0\n\n## wrong\n> 1+2\n// why\nvalue: 3\n\n// é\n## new\n> +\n" +
        'error: 1:1 Expected integer but "+" found.',
    ),
  );
  expect(fex("test", "g.fex")).toEqual(succeeds("g.examples: 3 passed\n"));
});

test("--coverage lists the alternatives that never matched", () => {
  const grammar = 'A = "a" / "b" ("x" / "y")\n  / B / %fail<"no">\nB = "c"';
  const { fex } = withExamples(grammar, '## a\n> a\nvalue: "a"\n## bx\n> bx\nvalue: ["b", "x"]');
  expect(fex("test", "g.fex", "--coverage").stdout).toBe(`g.examples: 2 passed
g.fex:1:22: never matched in A: "y"
g.fex:2:5: never matched in A: B
g.fex: 3 of 5 alternatives matched
`);
});

const FAULTY = [
  ["// nothing\n", "0.examples checks nothing"],
  ["> 1", "An example starts with a line"],
  ["## a\n1 + 2", "A line starts with"],
  ["## a\nvalue: 1", "This example has no input"],
  ["## a\n> 1\nvalue: 1\n> 2", "already has an input"],
  ["## a\n> 1\nvalue: 1\nvalue: 1", 'already has "value:"'],
  ["## a\n> 1\n## a\n> 2", "An earlier example has this name.\n --> 6.examples:3:1"],
  ["## a\n> 1\nvalue: one", 'JSON must follow "value:"'],
  ["## a\ninput: 1", "A string in double quotes"],
  ["## a\n> 1\nerror: oops", "A place must follow"],
  ["## a\nstart: Other\n> 1", 'no rule "Other"'],
] as const;

test("a faulty file is refused", () => {
  const { status, stdout, stderr } = testEach(
    SUM,
    FAULTY.map(([examples]) => examples),
  );
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr.split(/^error: /m).slice(1)).toEqual(FAULTY.map(([, message]) => expect.stringContaining(message)));
});

test("a grammar without examples fails", () => {
  expect(project({ "g.fex": SUM }).fex("test", "g.fex")).toEqual(fails(1, "There is no file g.examples"));
});
