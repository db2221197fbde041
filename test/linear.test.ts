import { beforeAll, describe, expect, test } from "vitest";
import { BACKTRACKING, nestedInputs } from "../bench/inputs/backtracking.js";
import { countingParser, TooManySteps } from "./support/count-steps.js";

const DEPTH = 40;

/** Far above linear work, and far below what would keep the test waiting. */
const STEP_LIMIT = 5_000_000;

/** Parses at a size and at ten times that size. Returns the larger parse's result. */
function expectLinear(parse, inputOf: (size: number) => string, size = DEPTH) {
  // The first failure builds the explainer's table, a fixed cost that would flatter the ratio.
  parse(inputOf(1), STEP_LIMIT);
  const [small, large] = [size, 10 * size].map((n) => parse(inputOf(n), STEP_LIMIT));
  expect(large.steps - small.steps).toBeGreaterThanOrEqual(9 * size);
  expect(large.steps / small.steps).toBeLessThan(11);
  return large;
}

// Accepted input takes the compiled code alone. Rejected input takes it and then the explainer, which finds the offset.
describe.each(BACKTRACKING)("$name", (grammar) => {
  let parse;
  beforeAll(async () => {
    parse = await countingParser(grammar);
  });
  const inputOf = (kind) => (depth) => nestedInputs(grammar, depth)[kind];

  test("accepts in linear time", () => {
    expect(expectLinear(parse, inputOf("accepted")).ok).toBe(true);
  });

  test.each([
    ["wrong at the core", (input) => input.indexOf("#")],
    ["unclosed", (input) => input.length],
  ])("rejects input that is %s in linear time", (kind, offsetIn) => {
    const { errors } = expectLinear(parse, inputOf(kind));
    expect(errors[0].location.start.offset).toBe(offsetIn(inputOf(kind)(10 * DEPTH)));
    expect(errors[0].message).toMatch(/^Expected/);
  });
});

test("the explainer reuses inside a lookahead what it found outside, beyond the memo's window", async () => {
  const grammar = BACKTRACKING.find(({ name }) => name === "lookahead");
  const parse = await countingParser(grammar);
  expect(expectLinear(parse, (depth) => nestedInputs(grammar, depth).unclosed, 80).ok).toBe(false);
});

describe("recovery from many errors is linear", () => {
  const grammar = {
    filename: "blocks.fex",
    source: `
      Statements = %recover<Statement, ";" / &"}">*
      Statement = Block "!" / Block / %ident ";"
      Block = "{" @Statements "}"
      #skip Space = %ws`,
  };

  test.each([
    ["one after another", (count) => "a; 1;\n".repeat(count)],
    ["on one line", (count) => "a; 1; ".repeat(count)],
    ["in one block that is read again", (count) => `{ ${"a; 1;\n".repeat(count)} }`],
    ["one in each nested block", (count) => "{ 1;\n".repeat(count) + "}".repeat(count)],
  ])("%s", async (_, inputOf) => {
    expect(expectLinear(await countingParser(grammar), inputOf).errors).toHaveLength(10 * DEPTH);
  });
});

test.each([
  ["a display name", 'Block "block" = "{" @Statement* "}"'],
  ["a message", 'Block = &"{" @("{" @Statement* "}")^"This block is not closed."'],
])("recovery in unclosed blocks, whose errors %s moves to their start, is at most quadratic", async (_, block) => {
  const source = `Program = Statement*\nStatement = !"}" @%recover<Block / "a;", ";" / &"}">\n${block}`;
  const parse = await countingParser({ filename: "open.fex", source });
  const [small, large] = [20, 80].map((depth) => parse("{a;".repeat(depth), STEP_LIMIT));
  expect(large.errors).toHaveLength(80);
  expect(large.steps / small.steps).toBeLessThan(20);
});

test("an action that changes its own list leaves other results to be reused", async () => {
  const source = `S = L "=" S / M
    L = a:A t:("[" A)* { t.unshift(a); return t }
    M = a:A t:("." A)* { t.unshift(a); return t }
    A = "(" @S ")" / "a"`;
  const parse = await countingParser({ filename: "lists.peggy", source });
  expect(expectLinear(parse, (depth) => `${"(".repeat(depth)}a${")".repeat(depth)}`).ok).toBe(true);
});

test("memos serve across more input than their window holds", async () => {
  const source = `S = A "x" / "+"? A "y"\nA = "(" "-"* S "-"* ")" / "a"`;
  const parse = await countingParser({ filename: "wide.fex", source });
  const gap = "-".repeat(700);
  expect(expectLinear(parse, (depth) => `${`(${gap}`.repeat(depth)}a${`y${gap})`.repeat(depth)}y`, 10).ok).toBe(true);
});

describe("the count exposes", () => {
  test("the exponential time of a Peggy grammar whose effects forbid reuse", async () => {
    const grammar = BACKTRACKING.find(({ cache }) => cache);
    const parse = await countingParser({ ...grammar, cache: false });
    expect(() => parse(nestedInputs(grammar, DEPTH).accepted, STEP_LIMIT)).toThrow(TooManySteps);
  });

  test.each(["[a]*", "%/a*/"])("the quadratic time of looking ahead over %s at each character", async (scan) => {
    const parse = await countingParser({ filename: "ahead.fex", source: `Text = (&(${scan} "!") "a")* "!"` });
    const [small, large] = [100, 1000].map((length) => parse(`${"a".repeat(length)}!`, STEP_LIMIT).steps);
    expect(large / small).toBeGreaterThan(50);
  });
});

test("comments are collected in linear time, also from results that are reused", async () => {
  const source = 'P = "(" P ")" "!" / "(" P ")" / "x"+\n#skip Space = %blockComment<"/*", "*/">';
  const parse = await countingParser({ source, filename: "g.fex", withComments: true });
  const nested = (depth: number) => `${"/**/(/**/".repeat(depth)}x${"/**/)".repeat(depth)}`;
  expect(expectLinear(parse, nested).comments).toHaveLength(30 * DEPTH);
  expect(expectLinear(parse, (count) => "x/**/".repeat(count)).comments).toHaveLength(10 * DEPTH);
});

test.each([
  ["a failure inside many attempts", 'E = "(" %expect<E> ")" / "x" "y"', (n) => `${"(".repeat(n)}x?`, 1],
  ["many missing parts", 'S = "*"|.., %expect<",">|', (n) => "*".repeat(n + 1), 10 * DEPTH],
  ["many bad lines", 'S = %lines<%recover<"x", &%eol>>', (n) => "x?\n  x\n\n\n x\nx\n x\n".repeat(n), 20 * DEPTH],
  [
    "a long block under a bad line",
    'S = %lines<%recover<"x", &%eol>>',
    (n) => `?${"\n".repeat(n)}${" x\n".repeat(n)}`,
    1,
  ],
])("%s is linear", async (_, source, inputOf, errors) => {
  const parse = await countingParser({ source, filename: "g.fex" });
  expect(expectLinear(parse, inputOf).errors).toHaveLength(errors);
});
