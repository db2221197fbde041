import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { disagreements, scopesOf } from "./textmate.js";

/** The scopes where `part` first stands, as one text. */
const scopesAt = (text: string, part: string, language?: Parameters<typeof scopesOf>[1]) =>
  scopesOf(text, language)[text.indexOf(part)]!.join(" ");

describe("the scopes agree with the syntax tree", () => {
  const files = readdirSync("grammar", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".fex"));
  test.each(files)("of %s", (file) => expect(disagreements(readFileSync(`grammar/${file}`, "utf8"))).toEqual([]));

  test.each([
    '#extends "./a.fex";\nimport d, { A as B, "c" as C } from "x"\nimport * as u from \'y\';\nimport "z"\nA = u.B',
    'import {\n  A, // one\n  B,\n} from "x"\nimport = from as\nB = import C',
    '{{ const a = 1 }}\n{ let b }\n#options { c?: number; d(): void }\n#state\n{ e: 0 }\n#nodes { type: "kind" }\nA = .',
    "#input bytes;\nbytes = %u8",
    "#input // note\n  tokens<Map<A, () => B>>({\n  text: (t) => t.image,\n})\n#state { a: 0 }\nA = .",
    "#input tokens ({ kind })\nA<P> = P",
    '#start #complete({ tag: "}" }) #highlight("type")\n#token A<P, Q> "name" -> T[] = P',
    'A\n  = B\n    C\nB "name" // note\n  = C\n  #memo C<\n  P\n> "name"\n  -> T\n  = P',
    "A = B C = D; E /* note */ = F G<P> = P H -> T = I",
    'A -> { a: "="; b: (c: number) => void } = B\nB -> <T = 1>(a: T) => T = C\nC ->\n  | "a"\n  | Map<\n B, C>\n  = .',
    'A = a:B @b : C @D default:$E é\\u0061$1:&F !G ~ H^"message" %name %soft<`if`i> (I / .)? J* K+',
    String.raw`A = "a\"{" 'b\'//'i [\]{"'/\p{L}\u{1F600}-\u{1F601}]iu [^] [] %/[/{]\/"(a)/giu B`,
    'A = "a\\\nb" [c\\\nd] B',
    'A = B|2| C|n| D|..| E|2..3, ","| f:F| n .. m , G / ";" | { return 1 }\nB = C|{ return 2 }| D|..{ return 3 }|',
    "A = B|.., C|2|| d:D|\n  1..\n  , E\n| F<G|.., H|, I, -1, 0.5, 0xFF>",
    'A = #left a:A "+" b:A => Sum { b, c: `${a}` }\n  / #atom B => Atom // note\n  { ...{ a: 1 } }\n  / C => C / D',
    "A = &{ return a } !{ return b } B {{ return 1 }}\nB = C\n{\nreturn 1\n}",
    "/* A = { */ A // = {\n = B /* [\n */ C\r\nB\r\n  = 'a'\r\n",
  ])("of %j", (text) => expect(disagreements(text)).toEqual([]));
});

describe("code ends at its own brace", () => {
  const layouts = (code: string) => [`{ ${code} }`, `{${code}}`, `{\n  ${code}\n}`, `{ f();\n  ${code} }`];
  const rest = ' / "}" B\nB = [}] { return 2 }';

  test.each([
    "return x",
    "return x as T",
    "return <T>x satisfies U",
    "return a < b ? { a: { b } } : c",
    "let x: Map<string, { a: 1 }>",
    "type T = { a: 1 }",
    "const f = (a) => a",
    "if (a) return b; else throw c",
    `return "}" + '{' + "\\"}"`,
    "return `}${{ a: `{` }.a}`",
    "return `\n}${a}\n`",
    "return /}[/{]/.test(a)",
    "if (a) /}/.test(b)",
    "return a / b + c[0] / d! / 2",
    "return a /* } */",
    "f() // }\n",
    "return {\n    a,\n  }",
    "return f(\n    a,\n  ) as T",
  ])("%j", (code) => {
    for (const block of layouts(code)) expect(disagreements(`A = . ${block}${rest}`), block).toEqual([]);
  });

  test.each([
    'import { a } from "a"',
    'import a from "a"',
    'import type {\n  A,\n} from "a"',
    'export {\n  a,\n} from "a"',
    'export * from "a"',
    "export default a",
    "export interface A { a: 1 }",
    "export type A =\n  | 1\n  | 2",
    "declare function f(): void;",
    "class A { a() { return 1 } b() { return 2 } }",
    "let Total;\nTotal = 1",
  ])("%j in module code", (code) => {
    for (const block of layouts(code)) expect(disagreements(`{${block}}\nA = .${rest}`), block).toEqual([]);
  });

  test.each(["{ return 1 // one }", '{ return "{" /* } */ }', '{ // {\n  return "}";\n}', "{ return a <b }"])(
    "%j in a Peggy grammar",
    (block) => expect(disagreements(`A = . ${block}${rest}`, "peggy")).toEqual([]),
  );
});

describe("a slip leaves the later rules as they are", () => {
  const later = 'Next "name"\n  = a:B [c] { return a }\nLast = `d`';

  test.each([
    'A = "a',
    "A = 'a\\'",
    "A = `a",
    "A = [a\\]",
    "A = %/a[/",
    "A = %/(a/",
    "A = (B<C",
    "A = B|2..",
    'A = B|.., ","',
    "A = B | C",
    "A = B =>",
    "A = B }",
    'A = B { return "a }',
    "A = B { return f(a }",
    "A = B { return a",
    "A -> Map<string = B",
    "A ->",
    "A<P",
    "import { A",
    'import { A } from "a',
    "#options { a: 1",
  ])("%j", (slip) => expect(scopesOf(`${slip}\n${later}`).slice(slip.length + 1)).toEqual(scopesOf(later)));
});

test.each([
  ["A = . { return 1 }", "return", "keyword.control.flow.ts"],
  ["{{\nimport {\n  a,\n} from 'a'\n}}", "from", "keyword.control.from.ts"],
  ["A -> string = .", "string", "support.type.primitive.ts"],
  ["#options { size: number }", "number", "support.type.primitive.ts"],
  ["#state { size: 0 }", "size", "meta.object-literal.key.ts"],
  ["A = . => B { size: 0 }", "size", "meta.object-literal.key.ts"],
  ["A = %/a+/", "+", "keyword.operator.quantifier.regexp"],
  ["A = `if`", "if", "keyword.other.word.fex"],
  ['A = "a\\n"', "\\n", "constant.character.escape.fex"],
  ["A = [\\p{L}]", "\\p", "constant.other.character-class.fex"],
  ['A = "a"i', "i", "keyword.other.flag.fex"],
])("in %j, %s is %s", (text, part, scope) => expect(scopesAt(text, part)).toContain(scope));

test("the code of a Peggy grammar is JavaScript", () => {
  expect(scopesAt("A = . { return 1 }", "return", "peggy")).toBe("meta.embedded.code.peggy keyword.control.flow.js");
});

test("a fenced block of Markdown is highlighted, up to its fence", () => {
  const text =
    "```fex a.fex\n\nFirst = . { f(\n```\n\n# Title\n\n- item\n  ~~~pegjs\n  Second = .\n  ~~~\n\n```fexx\nThird\n```";
  expect(scopesAt(text, "First", "markdown")).toContain("meta.embedded.block.fex entity.name.function.definition.fex");
  expect(scopesAt(text, "Title", "markdown")).toMatch(/^markup\.heading/);
  expect(scopesAt(text, "Second", "markdown")).toContain("entity.name.function.definition.peggy");
  expect(scopesAt(text, "Third", "markdown")).not.toContain(".fex");
});
