/** Grammars for tokens, with what makes the tokens. */
import moo from "moo";
import peggy from "peggy";
import { expect, test } from "vitest";
import { explainGrammar } from "../src/core/explain.js";
import { settingsFor } from "../src/core/settings.js";
import { sourceFile } from "../src/ir/source.js";
import { compileSync, loadSync } from "../src/node/index.js";

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  number: /\d+/,
  name: { match: /[a-z]+/, type: moo.keywords({ keyword: ["let"] }) },
  sign: ["=", "+", "*", "(", ")", ";"],
});

const STATEMENTS = `#input tokens<{ text: string }>
Program = Let*
#start Let = \`let\` name:%kind<"name"> "=" value:Sum ";" { return [name.text, value] }
Sum -> number
  = #left a:Sum "+" b:Sum { return a + b }
  / #left a:Sum "*" b:Sum { return a * b }
  / #atom digits:%kind<"number"> { return Number(digits.text) }
  / "(" @Sum ")"
#skip Space = %kind<"space">`;

const statements = loadSync(STATEMENTS);
const TEXT = "let a = 1 + 2 * 3;\nlet b = (1 + 2) * 3;\n";
const VALUES = [
  ["a", 7],
  ["b", 9],
];

test("the tokens of moo need no adapter", () => {
  expect(statements.parse([...lexer.reset(TEXT)])).toEqual(VALUES);
  const [error] = statements.tryParse([...lexer.reset("let a = 1;\n  let let = 2;")]).errors;
  expect([error.message, error.location.start, error.location.end]).toEqual([
    'Expected name but "let" found.',
    { offset: 11, line: 2, column: 7 },
    { offset: 12, line: 2, column: 10 },
  ]);
});

test("its lexer is a stream", async () => {
  const found = [];
  for await (const value of statements.parseEach(lexer.reset(TEXT), { startRule: "Let" })) found.push(value);
  expect(found).toEqual(VALUES);
});

test("a grammar that Peggy is fed arrays for gives the same values with #input tokens", () => {
  const rules = `Row = Cell|.., Bar|
Cell = (!Bar @.)*
Bar = node:. &{ return options.isBar(node) }`;
  const nodes = [{ word: "a" }, { word: "b" }, { bar: true }, { word: "c" }];
  const options = { isBar: (node) => "bar" in node };
  const asString = Object.assign([...nodes], { charAt: (index) => nodes[index], charCodeAt: () => 0 });
  const wanted = peggy.generate(rules).parse(asString, options);
  expect(wanted).toEqual([nodes.slice(0, 2), nodes.slice(3)]);
  expect(loadSync(`#input tokens\n${rules}`, { filename: "row.peggy" }).parse(nodes, options)).toEqual(wanted);
});

const many = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${make(index)} { return ${index} }`).join(" / ");
const TEXTS_AND_KINDS = (texts: number, kinds: number) =>
  `#input tokens\nS = Text Kind\nText = ${many(texts, (i) => `"t${i}"`)}\nKind = ${many(kinds, (i) => `%kind<"k${i}">`)}`;

test("a choice among texts, and one among kinds, is a switch", () => {
  const source = TEXTS_AND_KINDS(500, 100);
  expect(compileSync(source).code.match(/switch .*/g)).toEqual(["switch ((c >> 7)) {", "switch ((c & 127)) {"]);
  expect(loadSync(source).parse(["t499", { type: "k99", text: "t3" }])).toEqual([499, 99]);
});

test("too many of both are refused", () => {
  expect(() => compileSync(TEXTS_AND_KINDS(512, 100))).toThrow(
    "names 512 texts of tokens. With 100 kinds, the limit is 511.",
  );
});

test("an explanation names texts and kinds", () => {
  const grammar = sourceFile("g.fex", '#input tokens\nS = "a" "b"i / !"c" %kind<"name"> S');
  expect(explainGrammar(grammar, settingsFor({}), "S")!.split("\n").at(-1)).toBe(
    'S = %dispatch<"a" -> "a" "b"i> / %dispatch<%kind<"name"> -> !"c" %kind<"name"> S>',
  );
});

test.each(["tree", "complete"])("the extra %s is refused", (extra) => {
  expect(() => compileSync("#input tokens\nS = .", { with: extra })).toThrow(`The extra "${extra}" needs text.`);
});
