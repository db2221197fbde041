import peggy from "peggy";
import { describe, expect, test } from "vitest";
import { diagnose } from "./support/diagnostics.js";

const errorsIn = (source: string, filename: string) =>
  diagnose(source, { filename }).filter(({ severity }) => severity === "error");

/** A line with `‸` where the error points, and words of its message. */
const SLIPS: [string, string][] = [
  ['S = "a" ‸| "b"', 'separated by "/", not by "|"'],
  ['S = ("a" ‸| "b")', 'separated by "/", not by "|"'],
  ['S = ‸| "a"', 'separated by "/", not by "|"'],
  ['S = "a" => A ‸{ return 1 }', "one action"],
  ['S = ‸/ "a"', "between alternatives"],
  ['S = "a" ‸/', "An alternative must follow"],
  ['S = ("a" / ‸)', "An alternative must follow"],
  ...["::=", "<-", ":", ":=", "=>", "==", "→"].map((sign): [string, string] => [
    `S ‸${sign} "a"`,
    `not with "${sign}"`,
  ]),
  ['S ‸-> "a" "b"', 'defined with "="'],
  ['<‸S> ::= "a"', "without angle brackets"],
  ["S = ‸<A>", "without angle brackets"],
  ["S ‸=", 'An expression must follow "="'],
  ['S ‸= x="a"', 'a label takes ":"'],
  ['S = ‸"a', "string is never closed"],
  ["S = ‸[a-z", "class is never closed"],
  ["S = ‸`if", "keyword is never closed"],
  ["S = ‸%/a", "regular expression is never closed"],
  ['S = "a" ‸/* note', "comment is never closed"],
  ['S = ‸("a" / "b"', '"(" is never closed'],
  ['S = %list‸<"a", ","', '"<" is never closed'],
  ['S = "a" ‸{ if (x) { return 1', "code block is never closed"],
  ["‸{ let x = 1", "code block is never closed"],
  ['S = "a"‸)', 'no "(" before it'],
  ["S = [a]‸]", 'no "[" before it'],
  ['S = "a" { return 1 }‸}', 'no "{" before it'],
  ["S = ‸x:", "has no expression"],
  ['S = x:‸@"a"', "before the label"],
  ['S = $x‸:"a"', "A label is one name"],
  ["S = ‸!", 'must follow "!"'],
  ["S = ‸@", 'must follow "@"'],
  ['S = !‸!"a"', "use parentheses"],
  ['S = "a"*‸?', "use parentheses"],
  ['#‸tokn S = "a"', "Unknown attribute #tokn"],
  ['S = #‸lft "a"', "Unknown attribute #lft"],
  ['S = ‸#token "a"', "before its rule's name"],
  ['‸@token S = "a"', 'starts with "#"'],
  ['S = "a" ‸#left "b"', "level marker"],
  ["‸# note", 'starts with "//"'],
  ['S = "a" ‸-- note', "A comment is written"],
  ['S = "a"‸{2,3} "b"', "bars, not braces"],
  ['S = "a"‸|2,3|', "between two bars"],
  ['S = "a"‸|2..3', "between two bars"],
  ["S = ‸“a”", "straight quotes"],
  ['S = "a"‸, "b"', "not commas"],
  ['S = %list<"a"‸, >', "An argument must follow"],
  ['my‸-rule = "a"', 'cannot hold "-"'],
  ["S = ‸/[a-z]+/", "%/…/"],
  ["S = ‸\\d+", "[0-9]"],
  ["S = ‸42", "A number is no expression"],
  ['S = "a" { return 1 } ‸"b"', "An action ends its alternative"],
  ["S = ‸{ return 1 }", "An action follows an expression"],
  ['S = a‸\\u0020b:"a"', "escape in a name"],
  ["‸const x = 1;", "Code stands in a block"],
  ["‸import A from lib", "a file in quotes"],
  ['S = "a" ‸import { A } from "./lib.fex"', "The order of a grammar"],
];

describe.each(["g.fex", "g.peggy"])("slips in %s", (filename) => {
  test.each(SLIPS)("%s", (line, words) => {
    const found = errorsIn(`${line.replace("‸", "")}\nFine = "a"\nNext <- "b"\n`, filename);
    const places = found.map(({ location: { start } }) => `${start.line}:${start.column}`);
    expect(places).toEqual([`1:${line.indexOf("‸") + 1}`, "3:6"]);
    expect(found[0]!.message).toContain(words);
  });

  test.each([
    ["", "no rule to start from"],
    ["// nothing yet\n", "no rule to start from"],
    ['S = A | A | A\nA = "a"', 'separated by "/", not by "|"'],
    ["S = EOF", 'Did you mean "%eof"?'],
  ])("%j", (source, words) => {
    expect(errorsIn(source, filename).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ['A = "a" { x\nB = "b" { y\n#tokn C = "c"\n<D> ::= "d"\nE: "e"\nf-g = "f"', [1, 2, 3, 4, 5, 6]],
    ['A = "a" | "b" {\n  total = 1;\n}\n  / c:"c"\n    d:"d"\n  B = ("b"', [1, 6]],
  ])("each is told once: %j", (source, lines) => {
    expect(errorsIn(source, filename).map(({ location }) => location.start.line)).toEqual(lines);
  });
});

test.each([
  ['S = "a"{2,3}', "bars, not braces"],
  ['S = "a" { return `x }', "template literal is never closed"],
  ['S = "a" { /* x }', "comment is never closed"],
  ['{{ let x = 1 }\nS = "a"', "module code is never closed"],
])("a slip of .fex alone: %j", (source, words) => {
  expect(errorsIn(source, "g.fex").map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

test("a declared type may span lines", () => {
  expect(diagnose('S ->\n  | string\n  | Array<string> |\n  number\n  = "a"')).toEqual([]);
  expect(diagnose('S -> string |\n  number = "a"')).toEqual([]);
});

describe("corners of Peggy's syntax", () => {
  const verdicts = (source: string) => {
    let peggyAccepts = true;
    try {
      peggy.generate(source, { output: "source" });
    } catch {
      peggyAccepts = false;
    }
    return [peggyAccepts, errorsIn(source, "g.peggy").length === 0];
  };

  test.each([
    "S = &{ return true }? !&{ return false } $!{ return false }",
    '{{}};;{};;S = "a";;T = "b"',
    '{{ let a } let b }\nS = "a"',
    'S = "a"{1}',
    'S = "a"| .. , "," | "b"|{ return 1 }..{ return 2 }|',
    'S = import from\nimport = "a"\nfrom = const\nconst = let\nlet "x" = "b"',
    '\\u{53} = async : "a" of:"b" a$:"c"',
    "S = [a-] [--a] [[] [^^] [^]u [\\P{Script=Greek}]iu [😀-😎] []",
    'S = "a\\\nb" "\\\\p" "\\u{0000041}" [a\\\nb]',
    'S = x:("," @"a")* { return x }',
    '\ufeffS\u00a0=\u3000"a"\rT = "b"\u2028U = "c"',
    'S = A . A\nA\n"name"\n=\n"a"',
  ])("both accept %j", (source) => expect(verdicts(source)).toEqual([true, true]));

  test.each([
    'S = "a"|0|',
    'S = "a"|..0|',
    "S = @&{ return true }",
    'S = @"a" { return 1 }',
    'S = (@"a") { return 1 }',
    'S = "a" x="b"',
    'S = "\\p{L}"',
    "S = [\\pL]",
    'S = "\\1"',
    'S = "\\u{110000}"',
    "S = [z-a]",
    'S = a:"a" (a:"b")',
    'S = await:"a"',
    'S = ""*',
    "S = S",
    'S = "a" { "}" }',
    "{{}}",
  ])("both refuse %j", (source) => expect(verdicts(source)).toEqual([false, false]));
});
