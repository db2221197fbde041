/** What each pass makes of a grammar, and where it must hold back. That results stay the same is for test/property. */
import { describe, expect, test } from "vitest";
import { explainGrammar } from "../src/core/explain.js";
import { Problems } from "../src/ir/diagnostics.js";
import { printRule } from "../src/ir/print.js";
import { sourceFile } from "../src/ir/source.js";
import { PASSES, type PassName } from "../src/optimize/index.js";
import { buildProgram } from "../src/core/pipeline.js";
import { settingsFor } from "../src/core/settings.js";

/** The rules as text, without the one that adds the end of the input. */
function printed(source: string, passes: PassName[]) {
  const { optimized } = buildProgram(sourceFile("g.fex", source), settingsFor({}), new Problems(), { passes });
  return [...optimized.rules.values()]
    .filter(({ origin }) => origin !== "compiler")
    .map((rule) => (rule.memo ? `#${rule.memo.mode} ` : "") + printRule(rule))
    .join("; ");
}

const EFFECTS = "{ let n = 0 }";
const words = (count: number) => Array.from({ length: count }, (_, i) => `"w${i}."`).join(" / ");

interface PassCases {
  /** The passes that prepare its input. */
  after?: PassName[];
  rewrites: [before: string, after: string][];
  leaves: [why: string, grammar: string][];
}

const CASES: Record<string, PassCases> = {
  "drop failing sequences": {
    rewrites: [['A = "a" / &"b" []', 'A = "a" / %fail']],
    leaves: [
      ["a hard failure", 'A = "a" / "b" ~"c" []'],
      ["a predicate, which logs", 'A = "a" / &{ return true } []'],
    ],
  },
  "replace plain actions": {
    rewrites: [
      ['A = "(" e:"x" ")" { return e }', 'A = "(" @e:"x" ")"'],
      ['A = "a" "b" { return text() }', 'A = $(start:%position "a" "b")'],
      ['A = "null" { return null }', 'A = "null" %value<null>'],
    ],
    leaves: [
      ["code that computes", 'A = e:"x" { return e + e }'],
      ["code said to have effects", '#effects A = e:"x" { return e }'],
    ],
  },
  "drop unused values": {
    rewrites: [
      ['A = !(b:"b" { return [b] }) @.', 'A = !("b" "") @.'],
      ['A = B @B; B = b:"b" { return [b] }', 'A = B[match] @B; B[match] = "b" ""; B = b:"b" { return [b] }'],
    ],
    leaves: [["an action that may throw", 'A = !(b:"b" { return f(b) }) .']],
  },
  flatten: {
    rewrites: [
      ['A = "a" @("(" @"b" ")")', 'A = "a" "(" @"b" ")"'],
      ['A = "a" / ("b" / "c")', 'A = "a" / "b" / "c"'],
    ],
    leaves: [["a sequence whose array is read", 'A = "a" ("b" "c")']],
  },
  "fuse classes": {
    rewrites: [
      ['A = "_" / Letter / [0-9]; Letter = [a-z]', "A = [0-9_a-z]; Letter = [a-z]"],
      ['A = !["x] @.', 'A = [^"x]'],
      ['A = "a" !.', 'A = "a" %eof'],
    ],
    leaves: [
      ["classes with something between them", 'A = [a-c] / "xy" / [x-z]'],
      ["a lookahead whose place in the array is seen", 'A = !"x" .'],
    ],
  },
  "inline rules": {
    rewrites: [['A = "(" _ A? ")"; _ = " "*', 'A = "(" " "* A? ")"; _ = " "*']],
    leaves: [["a rule that is reused", 'A = "(" B A?; #memo B = "b"']],
  },
  "join texts": {
    rewrites: [
      ['A = cs:[a-z]+ { return cs.join("") }', "A = cs:$[a-z]+ %get<cs>"],
      ['A = cs:([0-9] "-"? [0-9]) { return cs.join("") }', 'A = cs:$([0-9] "-"? [0-9]) %get<cs>'],
      [
        'A = cs:([a-z] / "&" { return "+" })* { return f(cs.join("")) }',
        'A = cs:%join<([a-z] / "&" { return "+" })*> { return f(cs.join("")) }',
      ],
    ],
    leaves: [
      ["an array that is also read", 'A = cs:[a-z]+ { return cs.join("") + cs.length }'],
      ["a sequence that holds an array", 'A = cs:("-" [0-9]+) { return cs.join("") }'],
      ["another separator", 'A = cs:[a-z]+ { return cs.join(",") }'],
    ],
  },
  "look past space": {
    rewrites: [['A = (_ [+-] "1")*; _ = " "*', 'A = (&(_ &[+\\-]) @_ @[+\\-] @"1")*; _ = " "*']],
    leaves: [
      ["space whose value is dropped", 'A = (_ @"+")*; _ = " "*'],
      ["space that runs code", 'A = (_ "+")*; _ = " "* { return f() }'],
      ["an operator that may be missing", 'A = (_ &{ return true } "+")*; _ = " "*'],
    ],
  },
  "fuse literals": {
    rewrites: [['A = "a" "b" @"c" "d" "e"', 'A = "ab" @"c" "de"']],
    leaves: [["literals whose values are read", 'A = "a" "b"']],
  },
  "fuse scans": {
    rewrites: [
      ['A = $(!"-->" .)*', 'A = $%indexOf<"-->">'],
      ["A = $([ \\t]+)*", "A = $[\\t ]*"],
    ],
    leaves: [
      ["a loop whose array is read", 'A = (!"-->" .)*'],
      ["a text that could be found inside a character", 'A = $(!"\\udc00x" .)*'],
    ],
  },
  "gather words": {
    rewrites: [
      [`A = ${words(200)} / [a-z]`, "A = %words<200 texts> / [a-z]"],
      [`A = "w1" / ${words(200)}`, "A = %words<90 texts>"],
    ],
    leaves: [["a short choice", `A = ${words(20)}`]],
  },
  "scan runs": {
    rewrites: [['A = $("\\\\" . / [^"])*', 'A = $([^"\\\\\\u{D800}-\\u{DFFF}]+ / "\\\\" . / [^"])*']],
    leaves: [["a loop whose array is read", 'A = ("\\\\" . / [^"])*']],
  },
  "factor prefixes": {
    rewrites: [
      [
        'A = a:B "x" { return [a] } / "-" / b:B "y" { return { b } }; B = [0-9]+',
        'A = shared:B @(a:%get<shared> "x" { return [a] } / b:%get<shared> "y" { return { b } }) / "-"; B = [0-9]+',
      ],
      ['A = $("if" B "x" / "if" B); B = [0-9]+', 'A = $("if" B "x"?); B = [0-9]+'],
      [
        'A = "if" / "in" / "is" / "it"',
        'A = "i" @("f" %value<"if"> / "n" %value<"in"> / "s" %value<"is"> / "t" %value<"it">)',
      ],
    ],
    leaves: [
      ["a prefix with effects", `${EFFECTS} A = B "x" / B "y"; B = "b" { return n++ }`],
      ["a prefix with a predicate", 'A = B "x" / B "y"; B = "b" &{ return true }'],
      ["alternatives with a rival between them", 'A = B "x" / [0-5] "z" / B "y"; B = [0-9]+'],
      ["a value that a failing alternative changes", 'A = b:B ("-" { b.pop() }) "x" / B "y"; B = [0-9]+'],
    ],
  },
  "drop needless memos": {
    after: ["factor prefixes"],
    rewrites: [
      [
        'A = @B "x" / @B "y"; B = "(" @A ")" / "b"',
        'A = shared:B @(@%get<shared> "x" / @%get<shared> "y"); B = "(" @A ")" / "b"',
      ],
    ],
    leaves: [["a rule that is still tried twice", 'A = &B @B "x"; B = "(" @A ")" / "b"']],
  },
  "remember last match": {
    after: ["drop unused values"],
    rewrites: [['A = $((_ "a")? (_ "b")? (_ "c")?); _ = " "*', 'A = $((_ "a")? (_ "b")? (_ "c")?); #last _ = " "*']],
    leaves: [["a loop whose value is read", 'A = (_ "a")? (_ "b")? (_ "c")?; _ = " "*']],
  },
  "dispatch choices": {
    rewrites: [
      [
        'A = "if" / [0-9]+ / "in" / [a-z]+',
        'A = %dispatch<[i] -> "if" / "in", [0-9] -> [0-9]+> / %dispatch<[a-z] -> [a-z]+>',
      ],
      ['A = B*; B = "(" A ")"', 'A = %dispatch<[(] -> B>*; B = "(" A ")"'],
    ],
    leaves: [["attempts that do something before they fail", `${EFFECTS} A = ("" { n++ }) "a" / &{ return true } "b"`]],
  },
  "drop unused rules": {
    after: ["fuse classes"],
    rewrites: [["A = Digit+ A?; Digit = [0-9]", "A = [0-9]+ A?"]],
    leaves: [["other start rules", 'A = "aa"; #start B = "bb"']],
  },
};

test("every pass has cases", () => {
  expect(new Set(Object.keys(CASES))).toEqual(new Set(Object.keys(PASSES)));
});

describe.each(Object.entries(CASES))("%s", (pass, { after = [], rewrites, leaves }) => {
  test.each(rewrites)("rewrites %s", (before, wanted) => {
    expect(printed(before, after)).not.toBe(wanted);
    expect(printed(before, [...after, pass])).toBe(wanted);
  });

  test.each(leaves)("leaves %s", (_why, grammar) => {
    expect(printed(grammar, [...after, pass])).toBe(printed(grammar, after));
  });
});

describe("explain", () => {
  const explain = (source: string, rule?: string) => explainGrammar(sourceFile("g.fex", source), settingsFor({}), rule);

  test("says which rules are memoized, and why", () => {
    expect(explain('A = &B @B "x"; B = "(" @A ")" / "b"', "B")).toMatch(/^\/\/ memoized: backtracking in A .* again/m);
  });

  test("says where effects prevent that", () => {
    expect(explain(`${EFFECTS} A = B "x" / B "y"; B = "(" A ")" { n++ } / "b"`)).toContain(
      "because of code with effects",
    );
  });

  test("shows a rule that was inlined, and knows one that is unused or missing", () => {
    const grammar = 'A = B B; B = $("a" "b"); C = "c"';
    expect(explain(grammar, "B")).toMatch(/^\/\/ inlined wherever it is called\n.*\nB = "ab"$/);
    expect(explain(grammar, "C")).toBe("// C is never called");
    expect(explain(grammar, "D")).toBeNull();
  });
});
