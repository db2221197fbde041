import { describe, expect, test } from "vitest";
import { ATTRIBUTE_HELP, LIBRARY_HELP } from "../../src/editor/grammar/help.js";
import * as services from "../../src/editor/grammar/index.js";
import { libraryNames } from "../../src/resolve/library.js";
import { atCursor, documentOf, withEdits, withFileEdits } from "./documents.js";

const LIB = { "lib.fex": "// Digits.\nNum = %nat\nWord = %ident\n" };

describe("hover", () => {
  test.each([
    ['S = ‸A\n// One.\n// Two.\n#token A "an a" = "a"+', '#token A "an a" -> "a"[]', "One.\nTwo."],
    ["‸S -> Date = . { return new Date() }", "S -> Date", ""],
    ["S = L<%int> L<.>\n‸L<X> = X?", "L<X> -> number | null | string", ""],
    ["S = n:%int* { return ‸n }\nT = (", "n: number[]", ""],
    ['S = y: / ("b" / x:%nat { return ‸x }', "x: number", ""],
    ["S = L<.>\nL<X> = ‸X", "X", "A parameter of the template `L`."],
    ['import * as lib from "./lib.fex"\nS = lib.‸Num', "Num -> number", "Digits."],
    ['import * as lib from "./lib.fex"\nS = ‸lib.Num', "lib", 'The rules of "./lib.fex".'],
    ['#extends "./lib.fex"\n#override ‸Num = %float', "#override Num -> number", "Digits."],
    ['S = ‸%list<., ",">', "%list<item, separator>", expect.stringContaining("zero or more")],
    ['#input bytes\nS = ‸%until<",">', "%until<stop, ignore?> -> Uint8Array", expect.any(String)],
    ["#input bytes\nS = ‸%i64le", "%i64le -> bigint", "A signed integer of 8 bytes, little-endian."],
    ["#input bytes\n‸S = . $.", "S -> [number, Uint8Array]", ""],
    ["#to‸ken S = .", "#token", expect.stringContaining("one token")],
  ])("%s", (text, signature, description) => {
    const { document, offset } = atCursor(text, LIB);
    expect(services.hoverAt(document, offset)).toMatchObject({ signature, description });
  });

  test("knows every name of the library, and every attribute", () => {
    expect([...LIBRARY_HELP.keys()].sort()).toEqual([...new Set(libraryNames())].map((name) => `%${name}`).sort());
    const [{ message }] = documentOf({ "a.fex": "#what S = ." }).diagnostics;
    expect([...ATTRIBUTE_HELP.keys()]).toEqual(expect.arrayContaining(message.match(/#\w+/g).slice(1)));
  });
});

test.each([
  ["a.fex", "S = my-rule a:. (a:. Missing { return + }\nT = S"],
  ["a.fex", 'S = ("a"?)* S "+" S / #left @"a" { 1 } | "b"'],
  ["a.peggy", 'a = x:b { return x\nb = "{" c "}"\nc = "y"'],
])("a rule with a syntax error gets no other diagnostic: %s %s", (name, text) => {
  expect(documentOf({ [name]: text }).diagnostics.map(({ code }) => code)).toEqual(["syntax"]);
});

describe("completion", () => {
  const offered = (text: string) => {
    const { document, offset } = atCursor(text, LIB);
    const { start, offers } = services.offersAt(document, offset);
    return { typed: document.file.text.slice(start, offset), texts: offers.map(({ text }) => text) };
  };

  test.each([
    ["S = It‸\nItem = .", "It", ["Item", "%int"], ["#token"]],
    ['S = ("a" ‸\nItem = . | .', "", ["S", "Item"], []],
    ["L<X> = ‸\nM<Y> = Y", "", ["X"], ["Y"]],
    ["S = %i‸", "%i", ["%int", "%ident"], ["S", "%here", "%i8"]],
    ["#input bytes\nS = %i‸", "%i", ["%int", "%i8"], ["%ident", "%kind"]],
    ["#input tokens\nS = ‸", "", ["%kind", "%list"], ["%int", "%i8"]],
    ["#input ‸\nS = .", "", ["bytes", "tokens"], ["S"]],
    ["#‸\nS = .", "#", ["#token", "#extends"], ["S"]],
    ['#extends "./lib.fex"\nS = ‸', "", ["Num", "Word"], []],
    ['#extends "./lib.fex"\nS = .\n#override ‸', "", ["Num"], ["S"]],
    ['import * as lib from "./lib.fex"\nS = lib.‸', "", ["Num", "Word"], ["S"]],
    ['import { Num, ‸ } from "./lib.fex"\nS = .', "", ["Word"], ["S"]],
    ["S = a:. %same<‸", "", ["a"], ["S"]],
    ["S = T => ‸\nT = . => Leaf", "", ["S", "Leaf"], ["T"]],
    ['#highlight("‸") S = .', "", ["keyword"], ["S"]],
    ["S = a:. (b:. { return ‸ }) c:. / d:.", "", ["a", "b", "text"], ["c", "d", "S", "state"]],
    ["S = (a:.) b:. &{ return b‸ } c:.", "b", ["b"], ["a", "c"]],
    ["S = a:. { return ‸\nT = .", "", ["a"], ["T"]],
    ["S = a:. { return ‸ } / T, U", "", ["a"], ["S"]],
    ["#state { n: 0 }\nS = a:. => N { b: ‸ }", "", ["a", "state"], []],
  ])("%s", (text, typed, wanted, unwanted) => {
    const found = offered(text);
    expect(found).toEqual({ typed, texts: expect.arrayContaining(wanted) });
    expect(found.texts.filter((each) => unwanted.includes(each))).toEqual([]);
  });

  test.each([
    'S = "a‸"',
    'S = "b" "a%‸',
    "S = [#‸",
    "S = [a‸]",
    "S = . // a‸",
    "S = a:. { return a.‸ }",
    "S = a:. { /* ‸ */ }",
    'S = a:. { "‸" }',
  ])("offers nothing of its own in %s", (text) => expect(offered(text).texts).toEqual([]));
});

describe("rename", () => {
  const renamed = (text: string, name: string, others = {}) => {
    const { files, document, offset, rest } = atCursor(text, others);
    return withFileEdits(files, services.renameAt(document, offset, name, rest));
  };

  test.each([
    ['S = ‸A "A" // A\nA = A? "a" | A', 'S = z "A" // A\nz = z? "a" | z'],
    ["S = ‸A L<.>\nL<A> = A\nA = .", "S = z L<.>\nL<A> = A\nz = ."],
    ['S -> Rules["A"][] = A*\n‸A = .', 'S -> Rules["z"][] = z*\nz = .'],
    ['S -> Rules["S" | "A"] = A\n‸A = .', 'S -> Rules["S" | "z"] = z\nz = .'],
    ["S = (‸x:. y: { return x } | x:.", "S = (z:. y: { return z } | x:."],
    ["S = ‸n:%nat .|n| %same<n> / n:.", "S = z:%nat .|z| %same<z> / n:."],
    [
      "S = ‸a:. { return { a, b: a.a, c: (a) => a, d: `${a}` } }",
      "S = z:. { return { a: z, b: z.a, c: (a) => a, d: `${z}` } }",
    ],
    ["S = a:. (. &{ return ‸a }) => N { b: a }", "S = z:. (. &{ return z }) => N { b: z }"],
    ["S = ‸a:. { return x.a + a + }", "S = z:. { return x.a + z + }"],
    ["S = L<2>\nL<‸N> = .|N| { return N }", "S = L<2>\nL<z> = .|z| { return z }"],
    ["S = L<.>\nL<‸Number> = n:Number { return Number(n) }", "S = L<.>\nL<z> = n:z { return Number(n) }"],
    ['import { Num as N } from "./lib.fex"\nS = ‸N', 'import { Num as z } from "./lib.fex"\nS = z'],
    ['import First from "./lib.fex"\nS = ‸First', 'import z from "./lib.fex"\nS = z'],
    ['import * as lib from "./lib.fex"\nS = ‸lib.Num', 'import * as z from "./lib.fex"\nS = z.Num'],
  ])("%s", (text, wanted) => expect(renamed(text, "z", LIB)).toEqual({ "a.fex": wanted, ...LIB }));

  test("follows a name in quotes, and the dialects of a dialect", () => {
    const others = {
      "b.fex": '#extends "./a.fex"\n#override A = "b"',
      "c.fex": '#extends "./b.fex"\nC = A',
      "d.fex": 'import { "A" as B } from "./c.fex"\nD = B A\nA = .',
    };
    expect(Object.values(renamed('‸A = "a"', "Z", others))).toEqual([
      'Z = "a"',
      '#extends "./a.fex"\n#override Z = "b"',
      '#extends "./b.fex"\nC = Z',
      'import { "Z" as B } from "./c.fex"\nD = B A\nA = .',
    ]);
  });

  test.each([
    ["S = ‸A\nA = .", "S", "already in use"],
    ["S = L<.>\nL<X> = X ‸A\nA = .", "X", "already in use"],
    ["‸S = .", "Extra", "already in use"],
    ["S = ‸a:. { return Math.abs(a) }", "Math", "already in use"],
    ["S = ‸a:. { return [1].map((b) => a + b) }", "b", "already in use"],
    ["S = ‸a:. => N", "type", "already in use"],
    ["S = ‸a:. => N { b: 1 }", "b", "has a field"],
    ["S = ‸a:.", "class", "reserved word"],
    ["‸S = .", "my rule", "no name"],
    ["S = ‸%int", "z", "library"],
    ["S = ‸T", "z", "not defined"],
    ['S = "‸a"', "z", "Only a rule"],
    ['import { P } from "./node_modules/p.fex"\nS = ‸P', "z", "installed package"],
  ])("refuses %s as %s", (text, name, cause) => {
    const others = { "more.fex": '#extends "./a.fex"\nExtra = .', "node_modules/p.fex": "P = ." };
    expect(() => renamed(text, name, others)).toThrow(cause);
  });
});

describe("quick fixes", () => {
  const fixed = (text: string) => {
    const document = documentOf({ "a.fex": text, ...LIB });
    const [diagnostic] = document.diagnostics;
    return services.fixesFor(document, diagnostic).map(({ edits }) => {
      const after = withEdits(text, edits);
      const left = documentOf({ "a.fex": after, ...LIB }).diagnostics;
      expect(
        left.filter(({ message, severity }) => severity === "error" || message === diagnostic.message),
        after,
      ).toEqual([]);
      return after;
    });
  };

  test.each([
    ["S = Lst<.>\nList<X> = X", "S = List<.>\nList<X> = X"],
    ["S = %innt", "S = %int"],
    ["S = a:. a", "S = a:. %same<a>"],
    ['import * as lib from "./lib.fex"\nS = lib.Nun', 'import * as lib from "./lib.fex"\nS = lib.Num'],
    ["#tokn S = .", "#token S = ."],
    ["@token S = .", "#token S = ."],
    ['S = "a" | "b"', 'S = "a" / "b"'],
    ['S = "a"\n  | B\n  | "c"\nB = "b"', 'S = "a"\n  / B\n  / "c"\nB = "b"'],
    ['S = "a", "b"', 'S = "a" "b"'],
    ["S ::= .", "S = ."],
    ['S -> "a"', 'S = "a"'],
    ["S = “a”", 'S = "a"'],
    ["S = ‘a’", "S = 'a'"],
    ["S = . # note", "S = . // note"],
    ["(* note *) S = .", "/* note */ S = ."],
    ["S = .{2}", "S = .|2|"],
    ["S = .{2,}", "S = .|2..|"],
    ["S = .|2,3|", "S = .|2..3|"],
    ["S = .|3..2|", "S = .|2..3|"],
    ["S = my-rule\nmy_rule = .", "S = my_rule\nmy_rule = ."],
    ["S = \\d+", "S = [0-9]+"],
    ["S = <A>\nA = .", "S = A\nA = ."],
    ["S = x:@.", "S = @x:."],
    ["S = $x:.", "S = x:$."],
    ["S = . /", "S = ."],
    ["S = /[a-z]+/", "S = %/[a-z]+/"],
    ["S = .)", "S = ."],
    ['#extends "./lib.fex"\nNum = .', '#extends "./lib.fex"\n#override Num = .'],
    ['E = E "-" E / %int', ...["left", "right", "none"].map((level) => `E = #${level} E "-" E / #atom %int`)],
  ])("%s", (text, ...wanted) => expect(fixed(text)).toEqual(wanted));

  test.each([
    ["S = .\r\n// Gone.\r\nT = .\r\n", "S = .\r\n", "S = .\r\n// Gone.\r\n#start T = .\r\n"],
    ['S = "x" / "<" / ("<=")', 'S = "x" / ("<=") / "<"', 'S = "x" / "<"'],
    [
      "S = . /* a */\n/**\n * Gone.\n */\nT = .\n",
      "S = . /* a */\n",
      "S = . /* a */\n/**\n * Gone.\n */\n#start T = .\n",
    ],
    ['S = "<" // lt\n  / "<=" // le', 'S = "<=" // le\n  / "<" // lt', 'S = "<" // lt'],
    ['S = "a"* / "b" / "c"', 'S = "b" / "c" / "a"*'],
    ['S = [0-9]+\n#skip W = " "', 'S = $[0-9]+\n#skip W = " "', '#token S = [0-9]+\n#skip W = " "'],
    ['S "s" = "(" a:S { return [a] } / .', 'S "s" -> unknown = "(" a:S { return [a] } / .'],
    ...[
      ['{{ const seen = [] }}\nS = A "x" / A "y"\n', 'A = "a" { seen.push(1) }', "effects", "pure"],
      ['{ let n = 0 }\nS = A "x" / A "y"\n', 'A = "(" S ")" { n++ } / "a"', "memo", "pure"],
    ].map(([head, rule, ...marks]) => [head + rule, ...marks.map((mark) => `${head}#${mark} ${rule}`)]),
  ])("a warning can be silenced too: %s", (text, ...wanted) =>
    expect(fixed(text)).toEqual([...wanted, expect.stringContaining("// fex-ignore ")]),
  );
});
