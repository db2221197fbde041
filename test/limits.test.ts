import { readFileSync } from "node:fs";
import peggy from "peggy";
import { describe, expect, test } from "vitest";
import { compile, load } from "../src/node/index.js";
import { BIN, fails, project, succeeds } from "./cli/project.js";
import { ENGINE_FLAGS } from "./support/engine-flags.js";

const many = (count: number, item: (index: number) => string, separator = "\n") =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

/** Different for each index, and with few common beginnings. */
const word = (index: number) => `${(Math.imul(index + 1, 2654435761) >>> 0).toString(36)};`;

/** The real command, with a small heap. */
function capped(files: Record<string, string>) {
  const folder = project(files);
  return {
    ...folder,
    fex: (...args: string[]) => folder.node(...ENGINE_FLAGS, "--max-old-space-size=384", BIN, ...args),
  };
}

describe("a large grammar", () => {
  const ALTERNATIVES = `S = ${many(10_000, (i) => `"${word(i)}"`, " / ")}`;
  const CYCLE = many(2000, (i) => `R${i} = "a" @R${(i + 1) % 2000} / "b${i}"`);
  const doubling = (last: string) => `S = $R0\n${many(40, (i) => `R${i} = R${i + 1} R${i + 1}`)}\nR40 = ${last}`;

  test.each([
    ["10,000 alternatives", "g.fex", ALTERNATIVES, word(9999), word(9999)],
    ["2,000 Peggy rules in one cycle", "g.peggy", CYCLE, `${"a".repeat(1999)}b1999`, "b1999"],
    ["forty rules that each call the next twice, for nothing", "g.fex", doubling('"a"?'), "aaa", "aaa"],
  ])("runs: %s", (_, name, grammar, input, value) => {
    expect(capped({ [name]: grammar }).fex("run", name, "-e", input)).toEqual(succeeds(`"${value}"\n`));
  });

  test("builds to TypeScript: 2,000 rules in one cycle, and a chain of 5,000", () => {
    const chain = `${many(5000, (i) => `R${i} = R${i + 1}`)}\nR5000 = "a"`;
    const { fex, read } = capped({ "cycle.fex": CYCLE, "chain.fex": chain });
    expect(fex("build", "cycle.fex", "chain.fex")).toEqual(succeeds(""));
    expect(read("cycle.ts")).toContain('"b1999"');
    expect(read("chain.ts")).toContain("R5000");
  });

  test("is not written out: a huge count, and rules and templates that double forty times", () => {
    const grammars = {
      "count.fex": 'S = "a"|1000000000|',
      "rules.fex": doubling('"a"'),
      "templates.fex": `S = T0<"a">\n${many(40, (i) => `T${i}<X> = T${i + 1}<X X>`)}\nT40<X> = X`,
    };
    const { fex, node, read } = capped({ ...grammars, "package.json": '{ "type": "module" }' });
    for (const flags of [[], ["--no-format"], ["--language", "js"]])
      expect(fex("build", ...Object.keys(grammars), ...flags)).toEqual(succeeds(""));
    for (const name of ["count", "rules", "templates"]) {
      expect(read(`${name}.ts`).length).toBeLessThan(200_000);
      const use = `import("./${name}.js").then(({ tryParse }) => console.log(tryParse("aaab").errors[0].message))`;
      expect(node("-e", use).stdout).toMatch(/^Expected "a" but "\w*b" found/);
    }
  });

  test("may have a long sequence, literal and class", async () => {
    const [text, members] = ["ab".repeat(100_000), many(20_000, (i) => String.fromCodePoint(0x10000 + 2 * i), "")];
    const { parse, accepts } = await load(
      `S = $(${many(2000, () => "[ab] .", " ")}) "${text}" [${members}] "${"c".repeat(1000)}"i`,
    );
    const parts = ["a!".repeat(2000), text, "\u{10002}", "C".repeat(1000)];
    expect(parse(parts.join(""))).toEqual(parts);
    expect(accepts(parts.with(2, "\u{10003}").join(""))).toBe(false);
  });
});

describe("a grammar past a limit is refused by name", () => {
  const branching = many(40, (i) => `T${i}<X> = T${i + 1}<X "a"> T${i + 1}<X "b">`);
  const wide = `S = ${many(300, (i) => `T<"${i}">`, " ")}\nT<X> = ${"X ".repeat(300)}`;

  test.each([
    ["200 levels", `S = ${"(".repeat(100_000)}"a"${")".repeat(100_000)}`],
    ["20000 different uses of templates", `S = T0<"a">\n${branching}\nT40<X> = X`],
    ["within 100 levels", 'S = T<"a">\nT<X> = X / "(" T<X X>'],
    ["100000 expressions", wide],
    ["50000 elements", `S = ${". ".repeat(50_001)}`],
    ["50000 alternatives", `S = ${"./".repeat(50_000)}.`],
    ["1000 characters", `S = "${"a".repeat(1001)}"i`],
    ["4000000 characters", `S = "${"a".repeat(4_000_000)}"`],
  ])("%s", (limit, grammar) => {
    const { fex, list } = capped({ "g.fex": grammar });
    expect(fex("build", "g.fex")).toEqual(fails(1, limit));
    expect(list()).toEqual(["g.fex"]);
  });
});

describe("nested input", () => {
  const PEGGY_NESTING = [
    ["parentheses", 'S = "(" @S ")" / "1"', "(", ")"],
    ["backtracking", 'S = A "!" / A\nA = "(" S ")" / "1" "!"?', "(", ")!"],
    ["JSON", readFileSync(new URL("../bench/json.peggy", import.meta.url), "utf8"), "[", "]"],
    ["arithmetic", 'E = T (_ [+-] _ T)*\nT = F (_ [*/] _ F)*\nF = "(" _ @E _ ")" / $[0-9]+\n_ = " "*', "(", ")"],
  ];

  /** Finds about the deepest input that Peggy's parser takes, and gives that and more to ours. */
  const COMPARE = `
    import * as ours from "./ours.mjs";
    import * as theirs from "./theirs.mjs";
    const [open, close, warmUps] = process.argv.slice(2);
    const nested = (depth, core = "1") => open.repeat(depth) + core + close.repeat(depth);
    const outcome = ({ parse }, input) => { try { return parse(input) && "ok" } catch ({ message }) { return message } };
    for (let i = 0; i < warmUps; i++) for (const parser of [ours, theirs]) parser.parse(nested(50));
    let depth = 0;
    for (let step = 1 << 14; step > 16; step >>= 1) if (outcome(theirs, nested(depth + step)) === "ok") depth += step;
    const inputs = [nested(depth), nested(depth, "#"), nested(1e6), nested(1e6, "#"), nested(1)];
    console.log(JSON.stringify([depth, ...inputs.map((input) => outcome(ours, input))]));`;

  test.each(PEGGY_NESTING)("goes as deep as with Peggy, cold and warm: %s", async (_, grammar, open, close) => {
    const { node } = project({
      "ours.mjs": (await compile(grammar, { filename: "g.peggy", language: "js" })).code,
      "theirs.mjs": peggy.generate(grammar, { output: "source", format: "es" }),
      "compare.mjs": COMPARE,
    });
    const cold = node("--jitless", "compare.mjs", open, close, "0");
    const warm = node("--no-concurrent-recompilation", "compare.mjs", open, close, "3000");
    const tooDeep = "The input is nested too deeply.";
    for (const { stdout } of [cold, warm]) {
      const [depth, ...outcomes] = JSON.parse(stdout);
      expect(depth).toBeGreaterThan(1000);
      expect(outcomes).toEqual(["ok", expect.stringMatching(/^Expected .* but "#" found/), tooDeep, tooDeep, "ok"]);
    }
  });

  test("maxDepth counts each cycle by itself, and neither rules nor neighbours", async () => {
    const { tryParse } = await load('A = "(" Items ")" / B\nItems = A+\nB = "[" B "]" / "x"', { maxDepth: 2 });
    expect(tryParse("(([[x]][[x]])(x))").ok).toBe(true);
    for (const input of ["(((x)))", "[[[x]]]", "(((#"]) {
      const [{ message, location }] = tryParse(input).errors;
      expect([message, location.start.offset]).toEqual(["The input is nested too deeply: the limit is 2 levels.", 3]);
    }
  });
});

test.each([
  ["short statements", (count) => `"f(a+b)+(c);".repeat(${count / 11})`],
  ["long statements", (count) => `("f(" + "a+".repeat(1000) + "b);").repeat(${count / 2005})`],
  ["one long list", (count) => `"[" + "f(a+b)+(c),".repeat(${count / 11}) + "]+a;"`],
])("indirect left recursion keeps few results of %s", (_, inputOf) => {
  const { fex, node } = project({
    "g.fex": `Program = (Expr ";" { return 0 })* { return 0 }
      Expr -> unknown = Sum / Term
      Sum = Expr "+" Term
      Term -> unknown = Call / [a-z] / "(" Expr ")" / "[" (Expr "," { return 0 })* "]" { return 0 }
      Call = Term "(" Expr ")"`,
  });
  expect(fex("build", "g.fex", "-o", "g.cjs")).toEqual(succeeds(""));
  // Keeping them all takes 50 bytes for each character.
  const script = `console.log(require("./g.cjs").parse(${inputOf(1_000_000)}))`;
  expect(node("--max-old-space-size=24", "-e", script)).toEqual(succeeds("0\n"));
});

test("one sequence may open thousands of brackets", async () => {
  const { tryParse } = await load(`S = $(${'"(" '.repeat(3000)} ${'")" '.repeat(3000)})`);
  expect(tryParse("(".repeat(3000)).errors[0].summary).toBe('Expected ")" but end of input found.');
});

test("an error at the end of long input is reported in a small heap", () => {
  const { fex, node } = project({
    "g.fex": `#start Assignments = (E ";" { return 0 })*
      E -> unknown = T "=" E / O
      O = T ("+" T)*
      T = [a-z] / "(" E ")"
      #start Tree = %lines<Branch>
      Branch -> unknown = %ident %indented<Branch> { return 0 } / %ident`,
  });
  expect(fex("build", "g.fex", "-o", "g.cjs")).toEqual(succeeds(""));
  const script = String.raw`
    for (const [startRule, part] of [["Assignments", "a=(b+c)+d;"], ["Tree", "a\n b\n  c\n"]])
      console.log(require("./g.cjs").tryParse(part.repeat(30000) + "#", { startRule }).errors[0].location.start.offset)`;
  expect(node("--max-old-space-size=32", "-e", script)).toEqual(succeeds("300000\n270000\n"));
});
