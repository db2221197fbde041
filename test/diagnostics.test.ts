import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkGrammar } from "../src/node/check.js";
import { SEVERITIES, type DiagnosticCode } from "../src/ir/diagnostics.js";
import { diagnose } from "./support/diagnostics.js";

const nested = (depth: number) => `S = ${"(".repeat(depth)}"a"${")?".repeat(depth)}`;

const JSON_FEX = "fex-peg/grammar/examples/json.fex";

/** For each code: a grammar that earns it, then legal near misses. */
const SAMPLES: Record<DiagnosticCode, [wrong: string, ...legal: string[]]> = {
  syntax: ['S = "a" | "b"', 'S = "a" / "b"', 'S = "a" |2| "b"'],
  "undefined-rule": ['S = Numbr\nNumber = "1"', 'S = Number\nNumber = "1"', 'S = Twice<"a">\nTwice<X> = X X'],
  "duplicate-rule": ['S = A\nA = "a"\nA = "b"', 'S = A a\nA = "a"\na = "b"'],
  "duplicate-label": ['S = x:"a" (x:"b")', 'S = (x:"a") x:"b"', 'S = x:"a" / x:"b"'],
  "reserved-label": [
    'S = class:"a" { return class }',
    'S = class:"a" { return 1 }',
    'S = type:"a" input:"b"',
    'S = class\nclass = "a"',
  ],
  "empty-loop": ['S = ("a"?)*', 'S = ("a"?)|..3|', 'S = ("a"?)|.., ","|'],
  "template-arguments": ['S = Pair<"a">\nPair<A, B> = A B', 'S = Pair<"a", "b">\nPair<A, B> = A B'],
  "template-depth": ['S = More<"a">\nMore<X> = X More<X X>?', 'S = More<"a">\nMore<X> = X More<X>?'],
  "ambiguous-operator": ['E = E "-" E / "1"', 'E = #left E "-" E / #atom "1"', 'E = E "-" "1" / "1"'],
  "no-base-case": ['A = A "x"', 'A = A "x" / "y"'],
  import: ['import { A } from "./missing.fex"\nS = A', 'S = import\nimport = "a"'],
  input: ['#input bytes\nS = "€"', '#input bytes\nS = "\\xE2\\x82\\xAC"', '#input tokens\nS = "€"'],
  type: ['S -> number = "a" { return text() }', 'S -> string = "a" { return text() }'],
  limit: [nested(210), nested(1)],
  "unused-rule": ['S = "a"\nT = "b"', 'S = "a"\n#start T = "b"'],
  unreachable: ['S = "<" / "<="', 'S = "<=" / "<"', 'S = "<" !"=" / "<="'],
  "skip-inside-word": ['S = [0-9]+\n#skip Space = " "', 'S = $[0-9]+\n#skip Space = " "', "S = [0-9]+"],
  "mixed-skip": [
    `import { Value } from "${JSON_FEX}"\nS = Value*\n#skip Space = %ws / %lineComment<"#">`,
    `import { Value } from "${JSON_FEX}"\nS = Value*\n#skip Space = " "`,
    `#extends "${JSON_FEX}"\nS = Value*\n#override Space = %super / %lineComment<"#">`,
  ],
  "untyped-cycle": ['S = "(" x:S ")" { return [x] } / "a"', 'S -> unknown = "(" x:S ")" { return [x] } / "a"'],
  exponential: [
    '{ let count = 0 }\nS = A "x" / A "y"\nA = "(" S ")" { count++ } / "a"',
    '{ let count = 0 }\nS = A ("x" / "y")\nA = "(" S ")" { count++ } / "a"',
  ],
  "mutated-result": [
    'S = Marked "x" / Item "y"\nMarked = item:Item { item.seen = true }\n#memo Item = "a" { return { seen: false } }',
    'S = Marked "x" / Item "y"\nMarked = item:Item { return { ...item } }\n#memo Item = "a" { return { seen: false } }',
  ],
  "hidden-effect": [
    '{{ const seen: string[] = [] }}\nS = A "x" / A "y"\nA = "a" { seen.push(text()) }',
    '{{ const seen: string[] = [] }}\nS = A "x" / A "y"\n#effects A = "a" { seen.push(text()) }',
    '{{ const seen: string[] = [] }}\nS = A ("x" / "y")\nA = "a" { seen.push(text()) }',
  ],
};

const MANUAL = readFileSync(new URL("../docs/diagnostics.md", import.meta.url), "utf8");

describe.each(Object.keys(SEVERITIES) as DiagnosticCode[])("%s", (code) => {
  const [wrong, ...legal] = SAMPLES[code];
  const check = (source: string) => (code === "type" ? checkGrammar(source, { filename: "g.fex" }) : diagnose(source));

  test("as printed", async () => {
    const found = await check(wrong);
    expect(found.map((each) => each.code)).toEqual([code]);
    expect(`\n${found[0]!.formatted}\n`).toMatchSnapshot();
  });

  test("spares its near misses", async () => {
    expect(legal).not.toEqual([]);
    for (const source of legal) expect(await check(source), source).toEqual([]);
  });

  test("has an entry in the manual, whose example earns it", async () => {
    const entry = MANUAL.split(/^##+ /m).find((section) => section.startsWith(`\`${code}\``));
    expect(entry).toBeDefined();
    for (const [, example] of entry!.matchAll(/^```fex\n(.*?)^```/gms))
      expect((await check(example!)).map((each) => each.code)).toContain(code);
  });
});
