/** The compiler's worker and the sandbox's, without a browser around them. */
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import type { Project } from "../../src/playground/compiler/project.js";
import { build, check, code, diagrams, locate } from "../../src/playground/compiler/services.js";
import { SAMPLES } from "../../src/playground/samples.js";
import { LIMITS, readReply } from "../../src/playground/sandbox/protocol.js";
import { Steps } from "../../src/playground/sandbox/steps.js";
import { describeThrown } from "../../src/playground/sandbox/thrown.js";

const projectOf = (text: string, start: string | null = null, name = "g.fex"): Project => ({
  files: [{ name, text, imports: [] }],
  start,
  examples: [
    { name: "base.fex", text: "Base = %int", imports: [] },
    { name: "middle.fex", text: '#extends "./base.fex"', imports: [] },
  ],
});

async function loaded(project: Project, input: string) {
  const built = build(project);
  if ("problems" in built) throw new Error(built.problems[0]!.message);
  const steps = new Steps(built.product, input);
  steps.compile();
  await steps.load();
  return steps;
}

test("every example has a sample input", () => {
  const names = readdirSync("grammar/examples").filter((name) => name.endsWith(".fex"));
  expect(Object.keys(SAMPLES).sort()).toEqual(names.sort());
});

test("bytes are typed as hex and tokens as JSON, and errors are marked there", async () => {
  const bytes = projectOf("#input bytes\nA = %u16be 'a'");
  const steps = await loaded(bytes, "01 00\n61");
  expect([steps.parse().value?.text, steps.trace().text]).toEqual([
    '[256, "a"]',
    expect.stringContaining("[01 00 61]"),
  ]);
  expect((await loaded(bytes, "01 00\n62")).parse().errors).toMatchObject([{ start: 6, end: 8 }]);
  expect((await loaded(bytes, "01 x")).parse().errors).toMatchObject([{ start: 3, end: 4 }]);
  const tokens = await loaded(projectOf("#input tokens\nA = . 'a'"), '[1, "b"]');
  expect(tokens.parse().errors).toEqual([{ start: 4, end: 7, message: 'Expected "a" but "b" found.' }]);
});

test("a grammar with errors still has start rules and diagrams", () => {
  const project = projectOf('T<X> = X\nA = Missing B\nB = ("b"');
  const { problems, starts } = check(project);
  expect(problems[0]).toMatchObject({ severity: "error", span: { start: 13, end: 20 } });
  expect(starts).toEqual(["A", "B"]);
  expect(diagrams(project).map(({ name }) => name)).toEqual(["T", "A", "B"]);
  expect(code(project)).toHaveProperty("problems");
});

test("a parse starts from the chosen rule, or from the default once that is gone", async () => {
  const text = 'A = "a" B\nB = %int';
  expect(check(projectOf(text, "B")).problems).toEqual([]);
  expect((await loaded(projectOf(text, "B"), "1")).parse().value?.text).toBe("1");
  expect((await loaded(projectOf(text, "Gone"), "a1")).parse().value?.text).toBe('["a", 1]');
});

test("an example can be extended by its name in the package, and other files are said to be missing", async () => {
  const steps = await loaded(projectOf('#extends "fex-peg/grammar/examples/middle.fex"'), "7");
  expect(steps.parse().value?.text).toBe("7");
  expect(check(projectOf('#extends "./base.fex"')).problems[0]!.message).toContain("The playground has only");
});

test("a problem in an imported grammar names its place", () => {
  const project = projectOf('#extends "./b.fex"');
  project.files[0].imports.push({ specifier: "./b.fex", file: 1 });
  project.files.push({ name: "b.fex", text: "\nB = Missing", imports: [] });
  expect(check(project).problems).toEqual([expect.objectContaining({ elsewhere: "b.fex:2:5" })]);
});

test("code cannot import, in any way", async () => {
  const message = expect.stringContaining('Cannot import "x": code in the playground has no modules.');
  expect(build(projectOf('{{ import { f } from "x" }}\nA = . { return f() }'))).toMatchObject({
    problems: [{ message, span: {} }],
  });
  for (const code of ['await import("x")', 'require("x")'])
    await expect(loaded(projectOf(`{{ ${code} }}\nA = .`), "")).rejects.toMatchObject({ message });
});

test("an exception is traced to the grammar's code", async () => {
  const text = 'A = . {\n  throw new RangeError("no");\n}';
  const steps = await loaded(projectOf(text), "a");
  const { thrown, frames } = await Promise.resolve()
    .then(() => steps.parse())
    .then(() => expect.unreachable(), describeThrown);
  expect(locate(projectOf(text), thrown, frames)).toMatchObject({
    message: "RangeError: no",
    span: { start: text.indexOf("new") },
  });
});

test("anything that is thrown gets words", () => {
  const unreadable = {
    get field() {
      throw new Error();
    },
  };
  expect([undefined, "text", { a: 1n }, unreadable].map((each) => describeThrown(each).thrown)).toEqual([
    "undefined",
    '"text"',
    '{"a":1}',
    "a value that cannot be shown",
  ]);
});

test("values that JSON lacks are shown, and large ones are cut", async () => {
  const project = projectOf(`A
    = "u" { return undefined }
    / "c" { const all: unknown[] = [2n ** 64n]; all.push(all); return all }
    / "l" { let all: unknown[] = []; for (let i = 0; i < 99; i++) all = [all, all]; return all }`);
  const valueOf = async (input: string) => (await loaded(project, input)).parse().value!;
  expect((await valueOf("u")).text).toBe("undefined");
  expect((await valueOf("c")).text).toBe('[18446744073709551616, "[Circular]"]');
  const { text, isCut } = await valueOf("l");
  expect([text.length, isCut]).toEqual([LIMITS.text, true]);
});

test("a long tree and a long trace are cut to replies that the page takes", async () => {
  const steps = await loaded(projectOf('A = B*\n#highlight("number") B = [0-9]'), "1".repeat(LIMITS.nodes + 1));
  const results = { highlight: steps.highlight(), tree: steps.tree(), trace: steps.trace() };
  const { highlight, tree, trace } = results;
  expect([highlight.highlights.length, tree.isCut, trace.isCut]).toEqual([LIMITS.highlights, true, true]);
  for (const step of ["highlight", "tree", "trace"] as const)
    expect(readReply(step, JSON.stringify({ result: results[step] })) !== undefined, step).toBe(true);
});

test.for([
  ["not text", { result: { value: null, errors: [] } }],
  ["not JSON", "{"],
  ["of another step", '{"result":null}'],
  ["with a negative offset", '{"result":{"value":null,"errors":[{"start":-1,"end":0,"message":""}]}}'],
  ["with too long a message", JSON.stringify({ thrown: "x".repeat(LIMITS.message + 1), frames: [] })],
])("a reply that is %s is refused", ([, data]) => {
  expect(readReply("parse", data)).toBeUndefined();
});
