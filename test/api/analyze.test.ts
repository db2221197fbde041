import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze } from "../../src/core/index.js";
import { brief } from "../output/project.js";
import { textAt } from "../support/diagnostics.js";

const typesOf = (source: string) => Object.fromEntries(analyze(source).rules.map(({ name, type }) => [name, type]));

function referencesOf(source: string, options = {}) {
  return analyze(source, options).references.map(({ kind, location, definition }) => {
    const target = definition ? ` ${definition.source}:${definition.start.line}:${definition.start.column}` : "";
    return `${kind} ${textAt(source, location)}${target}`;
  });
}

test("a rule has its places, attributes, parameters and labels", () => {
  const source = 'S = Pair<[a-z]>\n#token Pair<X> = key:X "=" ~ value:(%int / "?") => Pair';
  const { diagnostics, files, rules } = analyze(source);
  expect({ diagnostics, files }).toEqual({ diagnostics: [], files: ["grammar.fex"] });
  const { location, extent, labels, ...rest } = rules[1]!;
  expect(rest).toEqual({ name: "Pair", attributes: ["token"], parameters: ["X"], type: 'Nodes["Pair"]' });
  expect([textAt(source, location), textAt(source, extent)]).toEqual(["Pair", source.split("\n")[1]]);
  expect(labels.map((label) => `${textAt(source, label.location)}: ${label.type}`)).toEqual([
    "key: string",
    'value: number | "?"',
  ]);
});

test("types are TypeScript", () => {
  const source = `List = "[" @Item|.., ","| "]"
    Item = List / Word / Declared
    Word = $[a-z]+ Sign?
    Sign = "+" { return 1 } / "-" { return text() }
    Declared -> A | B = . { return make() }
    Opaque = "a" / . { return make() }
    Add = left:Word right:Declared* => Add`;
  expect(typesOf(source)).toEqual({
    List: 'Rules["Item"][]',
    Item: 'Rules["List"] | [string, number | string | null] | A | B',
    Word: "[string, number | string | null]",
    Sign: "number | string",
    Declared: "A | B",
    Opaque: "unknown",
    Add: '{ type: "Add"; left: [string, number | string | null]; right: (A | B)[]; start: number; end: number }',
  });
});

test("each name leads to its definition", () => {
  const source =
    'import { B as C } from "./b.fex"\nimport * as lib from "./b.fex"\nS = n:%nat T<C>|n| %same<n> lib.B Missing\nT<X> = X';
  expect(referencesOf(source, { filename: "a", readGrammar: () => ({ path: "b", text: 'B = "b"' }) })).toEqual([
    "rule C b:1:1",
    "library nat",
    "rule T a:4:1",
    "rule C b:1:1",
    "label n a:3:5",
    "library same",
    "label n a:3:5",
    "rule B b:1:1",
    "rule Missing",
    "parameter X a:4:3",
  ]);
});

test("errors of every stage are reported at once, and the rest is still understood", () => {
  const source = `S = a:Broken b:Number Missing Typed<"x"> { return 1 +* 2 }
Broken = ("a" Number label: "Loop"
#token Typed<X> -> Date = X /
Number = %int
Loop = ""*`;
  const { diagnostics, rules } = analyze(source);
  expect(diagnostics.map(brief)).toEqual([
    "undefined-rule grammar.fex:1:23",
    "syntax grammar.fex:1:54",
    "syntax grammar.fex:2:10",
    "syntax grammar.fex:3:29",
    "empty-loop grammar.fex:5:8",
  ]);
  expect(rules.map(({ name, type }) => `${name}: ${type}`)).toEqual([
    "S: unknown",
    "Broken: unknown",
    "Typed: Date",
    "Number: number",
    'Loop: ""[]',
  ]);
  expect(rules[0]!.labels.map(({ type }) => type)).toEqual(["unknown", "number"]);
  expect(referencesOf(source)).toEqual(
    expect.arrayContaining(["rule Broken grammar.fex:2:1", "parameter X grammar.fex:3:14"]),
  );
  expect(referencesOf(source).filter((each) => each.startsWith("rule Number"))).toHaveLength(2);
});

test("a grammar without errors has its warnings", () => {
  expect(analyze('S = "a"\nSpare = "b"').diagnostics.map(brief)).toEqual(["unused-rule grammar.fex:2:1"]);
});

test("a syntax error in an imported grammar hides nothing in the importer", () => {
  const { diagnostics } = analyze('import { B } from "./b.fex"\nS = B C', {
    readGrammar: () => ({ path: "b.fex", text: 'B = "b' }),
  });
  expect(diagnostics.map(brief).sort()).toEqual(["syntax b.fex:1:5", "undefined-rule grammar.fex:2:7"]);
});

test.each([
  ["", "syntax"],
  ["\0\ud800 ???", "syntax"],
  ["{{ const a = ", "syntax"],
  [`S = ${"(".repeat(50_000)}`, "limit"],
  [`S = ${'!("a" '.repeat(150)}${")".repeat(150)}`, "limit"],
  ['S = T<"a">\nT<X> = X / "(" T<X X>', "template-depth"],
])("does not throw: %#", (source, code) => {
  expect(analyze(source).diagnostics.map((each) => each.code)).toContain(code);
});

test("a grammar that is being typed keeps the rules that are written", () => {
  const whole = readFileSync(new URL("../../grammar/examples/calculator.fex", import.meta.url), "utf8");
  const { rules } = analyze(whole);
  for (let end = 0; end < whole.length; end += 7) {
    const written = rules.filter(({ extent }) => extent.end.offset <= end).map(({ name }) => name);
    expect(analyze(whole.slice(0, end)).rules.map(({ name }) => name)).toEqual(expect.arrayContaining(written));
  }
});

test("the grammar's code does not run", () => {
  expect(analyze('{{ throw new Error("ran") }}\nS = "a"').diagnostics).toEqual([]);
});
