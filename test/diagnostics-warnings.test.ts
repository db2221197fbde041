import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, type CompileOptions } from "../src/node/index.js";
import { diagnose, textAt } from "./support/diagnostics.js";
import { withFiles } from "./support/folder.js";

const PEGGY = { filename: "g.peggy" };
const SKIP = '\n#skip Space = " "';

/** A grammar, the text that each warning points at (after `<`, that of its note), and options. */
type Row = [source: string, places: string[], options?: CompileOptions];

function warnings(code: string, rows: Row[]) {
  test.each(rows.map(([source, places, options]) => ({ source, places, options })))(
    "$source",
    ({ source, places, options }) => {
      const found = diagnose(source, options);
      expect(found.filter(({ severity }) => severity === "error")).toEqual([]);
      const told = found
        .filter((each) => each.code === code)
        .map(({ location, related }) => [location, ...(related ? [related.location] : [])])
        .map((locations) => locations.map((location) => textAt(source, location).trim()).join(" < "));
      expect(told).toEqual(places);
    },
  );
}

describe("unused-rule", () =>
  warnings("unused-rule", [
    ['S = "a"\nLeaf = "c"\nTop = Leaf', ["Top"]],
    ['S = "a"\nA = "(" B\nB = A / "b"', ["A"]],
    ['S = "a"\nList<X> = X*', ["List"]],
    ['S = Twice<"a">\nTwice<X> = X X\nX = "x"', ["X"]],
    ['S = First<"a", B>\nFirst<X, Y> = X\nB = "b"', []],
    ['S = `a`\n#skip Space = Blank\nBlank = " "\n#word Word = [a-z]', []],
    ['S = %skipping<Blank, "a">\nBlank = " "', []],
    ["S = !%reserved %ident\nFuture = `goto`\nOther = %int", ["Other"]],
    ["S = %ident\nFuture = `goto`", ["Future"]],
    ['S = "a"\nT = "b"\nU = "c"', ["U"], { allowedStartRules: ["T"] }],
    ['S = "a"\nT = "b"', [], { allowedStartRules: ["*"] }],
  ]));

describe("unreachable", () =>
  warnings("unreachable", [
    ['S = "a" / "b" / "ab" / "a"', ['"ab" < "a"', '"a" < "a"']],
    ['S = "a"i / "AB"', ['"AB" < "a"i']],
    ['S = "<" / "<a"i', ['"<a"i < "<"']],
    ['S = "a" / "ab"i', []],
    ['S = Name / "if" "("\nName = $[a-z]+', ['"if" "(" < Name']],
    ["S = %ident / `if`", ["`if` < %ident"]],
    ["S = `in` / `int`", []],
    ['S = "a" %newline\n#skip Space = %ws', ["%newline < Space"]],
    ['S = "a" %spaces "b" %ws\n#skip Space = %spaces', ["%spaces < Space"]],
    ['S = $("a" %spaces "b") %newline\n#skip Space = %spaces', []],
    ['S = "a" / "b" / [ab]', ['[ab] < "a"']],
    ['S = "a" / [ab]', []],
    ["S = [a-z] / [a-zé]", []],
    ['S = "a"|2| / "a"', []],
    ['S = T / T "+" S\nT = "(" S ")" / "1" "2"', ['T "+" S < T']],
    ['S = x:"a" "b" "c"? { return x } / "a" "b" "d"', ['"a" "b" "d" < x:"a" "b" "c"? { return x }']],
    ['S = "a"? / "b" / "c"', ['"b" < "a"?']],
    ['S = "a"^"a is missing" / "b"', ['"b" < "a"^"a is missing"']],
    ['S = "a" ~ "b" / "a" "c"', ['"a" "c" < "a" ~ "b"']],
    ['S = "a" / "ab"^"ab is missing"', []],
    ['S = %try<"a" ~ "b"> / "a" "c"', []],
    ['S = A / A "x"\nA = "a" &{ return Math.random() < 0.5 }', []],
    [`S = "ab" / "a" "b"${SKIP}`, []],
    [`S = $("a" "b") / "a" "b"${SKIP}`, []],
    [`S = %bol "a" / "ab"${SKIP}`, []],
    ['E = "1" / E "+" "1"', []],
    ['E = "" / E "x"', []],
    ['A = B / "a"\nB = A "b"? / ""', []],
    ['E = #left E "<" E / E "<=" E / #right "-" E / "--" E / #atom "1" / "12"', ['"12" < "1"']],
    ['S = Or<"a"> Or<"c">\nOr<X> = X / "ab"', []],
    ['S = Or<"a"> Or<"c">\nOr<X> = X / "b" / "bb"', ['"bb" < "b"']],
    ['S = T<"a"> T<"a"?>\nT<X> = X / T<"a"> "b"', []],
    ['S = %list<"a" / "ab", ",">', ['"ab" < "a"']],
    ['S = %list<"a"?, ","> %longest<"a", "ab"> %url', []],
  ]));

describe("skip-inside-word", () =>
  warnings("skip-inside-word", [
    [`S = [a-z] [a-z0-9]*${SKIP}`, ["[a-z0-9]* < Space"]],
    [`S = (Digit / "_")|4|\nDigit = [0-9]${SKIP}`, ['(Digit / "_")|4| < Space']],
    [`S = '"' [^"]* '"'${SKIP}`, ['[^"]* < Space']],
    [`S = %text<[0-9]+>${SKIP}`, ["[0-9]+ < Space"]],
    ['#token S = %skipping<Blank, [0-9]+>\nBlank = " "', ["[0-9]+ < Blank"]],
    [`S = %skipping<None, [0-9]+>\nNone = []${SKIP}`, []],
    [`S = Number\n#token Number = Digits\nDigits = [0-9]+${SKIP}`, []],
    [`S = Digit+\n#token Digit = [0-9]${SKIP}`, []],
    [`S = [+-]* [0-9]|1.., ","| ("x" [0-9])* .*${SKIP}`, []],
    [`S = Many<[0-9]> %list<[a-z], ",">\nMany<X> = X+${SKIP}`, []],
    [`S = %recover<"a", [^;]* ";">${SKIP}`, []],
    ['S = "a"\n#skip Space = "#" [^\\n]*', []],
  ]));

describe("exponential", () => {
  const counting = (a: string, s = 'S = A "x" / A "y"') => `{ let n = 0 }\n${s}\n${a} = "(" S ")" { n++ } / "a"`;
  warnings("exponential", [
    [counting("A"), ['A "x" < n++']],
    [counting("A"), ['A "x" < n++'], PEGGY],
    [counting("A"), [], { ...PEGGY, cache: true }],
    [counting("A", "S = &A A"), ["A < n++"]],
    [counting("#memo A"), []],
    [counting("#pure A"), []],
    [counting("A", '#memo S = A "x" / A "y"'), []],
    [counting("A", 'S = "x" A / "y" A'), []],
    [counting("A", 'Top = A "x" / A "y"\nS = A'), []],
  ]);

  test("names a rule that the author can mark", () => {
    const [warning] = diagnose(counting("A", 'S = %list<A, ","> "x" / %list<A, ","> "y"'));
    expect(warning?.message).toContain('mark "A" #memo');
  });
});

describe("mutated-result", () => {
  const item = '\nItem = "(" S ")" { return {} } / "a" { return {} }';
  const marked = `S = Marked "x" / Item "y"\nMarked = v:Item { v.k = 1 }${item}`;
  warnings("mutated-result", [
    [marked, ["v.k = 1 < Item"]],
    [marked, [], PEGGY],
    [marked, ["v.k = 1 < Item"], { ...PEGGY, cache: true }],
    [`S = v:Item "x" { v.k = 1 } / v:Item "y" { v.k = 2 }${item}`, []],
    [`S = &(v:Item { v.k = 1 }) Item${item}`, ["v.k = 1 < Item"]],
    ['S = v:Inner { v.push(1) }\nInner = "(" @List ")"\n#memo List = "a"*', ["v.push(1) < List"]],
    ['S = v:List+ { v.push([]) }\n#memo List = "a"+', []],
    ['S = v:Copy { v.push("") }\nCopy = l:List { return [...l] }\n#memo List = "a"*', []],
    ['A = v:B "x" { v.push(1); return v } / "a" { return [] }\nB = A', []],
  ]);
});

describe("across files", () => {
  const codes = (root: string, lib: string) =>
    withFiles([{ name: "lib.fex", text: lib }], async (folder) =>
      diagnose(`import * as lib from "./lib.fex"\n${root}`, { filename: join(folder, "g.fex") }).map(
        ({ code }) => code,
      ),
    );

  test.each([
    ["S = lib.A", 'A = "a"\nSpare = "b"', []],
    ['S = lib.Or<"a">', 'Or<X> = X / "ab"', []],
    ["S = lib.A", 'A = "a" / "ab"', ["unreachable"]],
    ['S = lib.A / "ab"\n#skip Tab = "\\t"', `A = "a"${SKIP}`, ["mixed-skip"]],
    [`S = lib.A${SKIP}`, `A = "a"\n#skip Space = %ws`, []],
    [
      'S = lib.A\n#skip Gap = " " / %lineComment<"//">',
      `A = "a"\n#skip Gap = " " / %blockComment<"/*", "*/">`,
      ["mixed-skip"],
    ],
    ['S = lib.A\n#skip Gap = " " / %lineComment<"//">', `A = "a"\n#skip Gap = [ \\t] / "//" [^\\n]*`, []],
    ['S = lib.A %token<lib.B>\n#skip Tab = "\\t"', `#token A = "a"\nB = "b"${SKIP}`, []],
    ['// fex-ignore mixed-skip\nS = lib.A\n#skip Tab = "\\t"', `A = "a"${SKIP}`, []],
    [`S = lib.A${SKIP}`, "A = [0-9]+", ["skip-inside-word"]],
    ["S = lib.A", `A = [0-9]+${SKIP}`, ["skip-inside-word"]],
    ["S = lib.A", "// fex-ignore unreachable\nA = 'a' / 'ab'", []],
  ])("%j with %j", async (root, lib, expected) => expect(await codes(root, lib)).toEqual(expected));
});

describe("a fex-ignore comment", () => {
  const lines = async (source: string) =>
    (await compile(source)).diagnostics.map(({ code, location }) => `${code} ${location.start.line}`);

  test.each([
    ['S = "s"\n// fex-ignore unused-rule\nA = "a"\nB = "b"', ["unused-rule 4"]],
    ['S = "s"\nA = "a" // fex-ignore unused-rule\nB = "b"', ["unused-rule 3"]],
    ['S = "s"\r\nA = "a"; /* fex-ignore unused-rule */\r\nB = "b"', ["unused-rule 3"]],
    ['S = "s"\n// fex-ignore unused-rule, unreachable\n#token A = "a" / "ab"', []],
    ['S = "a"\n  // fex-ignore unreachable\n  / "ab" A\nA = "b" / "bb"', ["unreachable 4"]],
    ['// fex-ignore unused-rule\nS = "a" / "ab"', ["unreachable 2"]],
    [`// fex-ignore skip-inside-word\nS = [LR]+${SKIP}`, []],
    ['{ let n = 0 }\n// fex-ignore exponential\nS = A "x" / A "y"\nA = "(" S ")" { n++ } / "a"', []],
    ['// fex-ignore mutated-result\nS = v:A { v.pop() }\n#memo A = "a"*', []],
    ['// fex-ignore untyped-cycle\nS = "(" x:S ")" { return [x] } / "a"', []],
  ])("%j", async (source, expected) => expect(await lines(source)).toEqual(expected));

  test("silences no error", () => {
    expect(diagnose("// fex-ignore undefined-rule\nS = T").map(({ code }) => code)).toEqual(["undefined-rule"]);
  });
});

test.each(readdirSync("grammar", { recursive: true, encoding: "utf8" }).filter((name) => /(?<!std)\.fex$/.test(name)))(
  "grammar/%s earns no warning",
  (name) => {
    const filename = join("grammar", name);
    expect(diagnose(readFileSync(filename, "utf8"), { filename })).toEqual([]);
  },
);
