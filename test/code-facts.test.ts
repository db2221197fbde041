import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyseFileCode } from "../src/code/index.js";
import { hasRequiredMember } from "../src/code/snippets.js";
import { identifiersIn, renameIdentifiers } from "../src/codegen/identifiers.js";
import { FEX, PEGGY } from "../src/ir/dialect.js";

function analyse(code, { dialect = PEGGY, module = "", perParse = "", others = [] } = {}) {
  return analyseFileCode({ dialect, moduleCode: module, perParseCode: perParse, blocks: [code, ...others] });
}

const peggy = (code, file = {}) => analyse(code, file).factsOf(code, file.labels ?? ["a", "b", "c"]);
const fex = (code, file = {}) => peggy(code, { ...file, dialect: FEX });
const snippet = (text, form) => analyse("").snippet(text, form);
const sorted = (names) => [...names].sort().join(" ");

describe("labels", () => {
  const javascript = [
    ["return { a, b: 1, [c]: 2 }", "a c"],
    ["return { ...a, x: [...b] }", "a b"],
    ["return x ? a : b", "a b"],
    ["return { k: x ?\n a : { b: c } }", "a c"],
    ["switch (x) { case a: break; case 1, b: c: for (;;) break c; }", "a b"],
    ["return `a ${b} ${`${{ c }}`}`", "b c"],
    ["return x.a + x?.b + 'c' + /a/ // b", ""],
    ["return x++ / a / 2", "a"],
    ["return (x) / a / [x] / b", "a b"],
    ["if (x) /a/.test(b)", "b"],
    ["if (x) !/a/.test(b)", "b"],
    ["return function () {} / a / 2", "a"],
    ["for (const m of /'/.exec(a)) f('')", "a"],
    ["return \\u0061 + \\u{62}", "a b"],
    ["return { a() { return b }, get c() {} }", "b"],
    ["return class { a = b; static c() {} }", "b"],
    ["return x.map(a => a + b)", "b"],
    ["return f(a => a, a)", "a"],
    ["const f = a => a\nreturn a", "a"],
    ["return x ? a => a : a", "a"],
    ["return x ? (a) : b => b", "a"],
    ["{ const a = 1 } return a", "a"],
    ["for (const a of x) f(a); return a", "a"],
    ["for (const a of x) if (a) f(a); else g(a)", ""],
    ["try {} catch (a) { a } return b", "b"],
    ["const { a: x, b = c } = y; return b", "c"],
    ["var a = a || 1; return a", "a"],
    ["function f() { var a; return a }", ""],
    ["function f(x = a) { var a }", "a"],
    ["const x = function a() {}; return a", "a"],
    ["return arguments[0]", "a b c"],
    ["return (() => arguments[0])()", "a b c"],
    ["return function () { return arguments[0] }", ""],
    ["return eval('x')", "a b c"],
  ];
  test.each(javascript)("%j needs %j", (code, labels) => {
    expect(peggy(code).labels.join(" ")).toBe(labels);
    expect(fex(code).labels.join(" ")).toBe(labels);
  });

  test.each([
    ["return x! / a / 2", "a"],
    ["return x.y()! / a + '/' + b + 'c'", "a b"],
    ["return x as T<U> / a / 2", "a"],
    ["const f: (a: number) => void = () => a", "a"],
    ["return f<(a: T) => U>(a)", "a"],
    ["return new Map<a, Array<b>>(c)", "c"],
    ["return f(x < a, b > c)", "a b c"],
    ["return f(x < (a + 1), b > (c))", "a b c"],
    ["return x as typeof a", "a"],
    ["return x ? (y as a) : b", "b"],
    ["return x ? y as T : b", "b"],
    ["return (x as number) < a && b > (c)", "a b c"],
    ["interface I { a: b }\ntype T = { c?: 1 }\nenum E { a = b }", "b"],
    ["return <T,>(a: T, b = c): T => a", "c"],
    ["let x: T\na.push(x)", "a"],
  ])("in TypeScript, %j needs %j", (code, labels) => {
    expect(fex(code).labels.join(" ")).toBe(labels);
  });

  test("Peggy's code is read as it is run, as TypeScript", () => {
    expect(peggy("return f(x < a, b > (c))").labels).toEqual(["c"]);
  });

  test("keep the given order", () => {
    expect(peggy("return a + z", { labels: ["z", "y", "a"] }).labels).toEqual(["z", "a"]);
  });

  test("names", () => {
    const facts = fex("const [x, { k: y }] = a as Pair; return list.map((z) => ({ key: x + y + z }));");
    expect(sorted(facts.names)).toBe("Pair a list");
  });
});

describe("effects in .peggy", () => {
  test.each([
    ["return [text(), offset(), range(), location(), input.length]"],
    ["if (!a) error('no'); else expected('yes')"],
    ["a = a || []; a.push(b); c.anything(); b(); return a"],
    ["return Math.max(parseInt(a, 10), ...b.map(Number)) + JSON.stringify(new Set(c))"],
    ["return [new Date(a), Date.UTC(b), new RegExp(c)]"],
    ["return Array.prototype.concat.apply(a, b)"],
    ["return { f() { return this.x + arguments.length } }"],
    ["var count = 0; return count++", "var count = 0"],
    ["return even(a)", "function even(n) { return !n || odd(n - 1) } const odd = (n) => n && even(n - 1)"],
    ["return next(a)", "let count = 0; function next(count) { return ++count }"],
    ["return Node.of(new Node(a))", "class Node { constructor(x) { this.x = x } static of(x) { return new Node(x) } }"],
    ["return A + B + C", "const A = 1 << 3, B = A | 1; var C = 'c'"],
    ["return R.test(a) && a.replace(R, '')", "const R = /g/iu"],
    ["return a in T ? T[a] : Object.keys(T)", "var T = { x: 1, y: -2 }"],
    ["return T.get(a) ?? S.has(b)", "const T = new Map([['a', 1]]), S = new Set('a b'.split(' '))"],
    ["return T.some((x) => x === a) || [...T]", "const T = Object.freeze(['x'])"],
    ["return input[0]", "input = input.trim()"],
    ["a.x = b instanceof N && c.split(R).map(f)", "class N {} const R = /,/, f = (x) => x"],
    ["return a.last()", "Array.prototype.last = function () { return this[this.length - 1] }"],
  ])("%j has none", (code, perParse) => {
    expect(peggy(code, { perParse }).effects).toBe(false);
  });

  test.each([
    ["return options.x"],
    ["a.note()", "let n = 0; Array.prototype.note = function () { n++ }"],
    ["return peg$currPos"],
    ["console.log(a)"],
    ["x = 1"],
    ["[x] = a"],
    ["({ k: { x = 1 } } = a)"],
    ["for (undeclared of a);"],
    ["return this"],
    ["return () => this"],
    ["return arguments[0]"],
    ["return eval(a)"],
    ["return import(a)"],
    ["with (a) return b"],
    ["return Math.random()"],
    ["return Math['random']()"],
    ["const { random } = Math; return random()"],
    ["return Date.now()"],
    ["return new Date"],
    ["return new Date(...a)"],
    ["return Date(a)"],
    ["return RegExp.$1"],
    ["Object.x = 1"],
    ["Object.assign(Array, a)"],
    ["const p = Array.prototype; p.x = 1"],
    ["return n", "let n = 0", "n++"],
    ["return n", "let n = 0", "[n] = a"],
    ["return n", "let n = 0", "for (n in a);"],
    ["return n", "let n = 0", "eval('n++')"],
    ["return n", "let n = 0; function bump() { (n) += 1 }"],
    ["return n", "const n = options.n"],
    ["return f()", "let n = 0; function f() { return g() } function g() { return n++ }"],
    ["return f()", "function f() {}", "f = a"],
    ["return f.n", "function f() {}", "f.n++"],
    ["return new F()", "function F() {} Object.assign(F.prototype, { g() { log() } })"],
    ["return C.next()", "class C { static n = 0; static next() { return this.n++ } }"],
    ["return new C()", "class C extends Unknown {}"],
    ["return R.test(a)", "const R = /x/g"],
    ["return T[a]", "const T = {}", "T[a] = 1"],
    ["return T[a]", "const T = {}", "delete T[a]"],
    ["return T[a]", "const T = {}", "return T"],
    ["return T[a]", "const T = {}", "return { T }"],
    ["return T[a]", "const T = {}", "Object.assign(T, a)"],
    ["return T[0]", "const T = []", "T.push(a)"],
    ["return T[0]", "const T = [1]", "T[a](b)"],
    ["return T[0]", "const T = [1]", "T.forEach((x, i, all) => all.pop())"],
    ["return T[a]", "const T = { x: [] }"],
    ["return T.has(a)", "const T = new Set([])", "T.add(a)"],
    ["return input", "", "input = ''"],
    ["return text()", "text = () => log()"],
  ])("%j has some, given %j and %j", (code, perParse = "", other = "") => {
    expect(peggy(code, { perParse, others: [other] }).effects).toBe(true);
  });

  test("module code sees neither builtins nor the per-parse block", () => {
    expect(peggy("return f()", { module: "function f() { return text() }" }).effects).toBe(true);
    expect(peggy("return f()", { module: "function f() { return N }", perParse: "const N = 1" }).effects).toBe(true);
    expect(peggy("return options", { module: "const options = 1" }).effects).toBe(true);
  });

  test("an import is unknown", () => {
    expect(peggy("return f(a)", { module: "import f from 'f'" }).effects).toBe(true);
  });

  test("a label hides a shared variable", () => {
    expect(peggy("return a", { perParse: "let a = []" }).effects).toBe(false);
  });
});

describe("effects in .fex", () => {
  test.each([
    ["options.x.push(a); console.log(Math.random())", {}, false],
    ["setState({ n: state.n + 1 })", {}, false],
    ["return f(a)", { module: "import { f } from 'f'" }, false],
    ["seen.add(a)", { module: "const seen = new Set<string>()" }, false],
    ["return n++", { module: "let n: number = 0" }, true],
    ["return o.next()", { module: "let n = 0; const o = { next: (): number => n++ }" }, true],
    ["return n", { module: "let n = 0" }, false],
    ["seen.add(a)", { perParse: "const seen = new Set<string>()" }, true],
    ["return a as keyof typeof seen", { perParse: "const seen = make()" }, false],
    ["return twice<number>(a)", { perParse: "const twice = <T,>(x: T): T[] => [x, x]" }, false],
    ["return T[a as keyof typeof T]!", { perParse: "const T = { x: 1 } as const" }, false],
    ["return Kind.A", { perParse: "enum Kind { A, B }" }, false],
    ["setState({ n: N })", { perParse: "const N = 1" }, false],
    ["return n", { perParse: "let n = 0", others: ["(n as number)++"] }, true],
  ])("%j with %j: %j", (code, file, effects) => {
    expect(fex(code, file).effects).toBe(effects);
  });
});

describe("builtins", () => {
  test.each([
    ["return text() + x.offset + { range: 1 }", {}, "text"],
    ["return text", { labels: ["text"] }, ""],
    ["var text = 1; const range = 2; return text + range", {}, ""],
    ["x.map((text) => text); return text()", {}, "text"],
    ["return f(text)", { labels: ["text"], perParse: "const f = () => g(); function g() { return text() }" }, "text"],
    ["return f()", { perParse: "function f() {} function g() { return text() }" }, ""],
    ["return options.x", { perParse: "var options = {}" }, "options"],
    ["return hook()", { perParse: "let hook", others: ["hook = () => location()", "return text()"] }, "location"],
    ["return hook()", { perParse: "let hook", others: ["hook = range"] }, "range"],
    ["return a(b)", { others: ["return (x) => offset()", "return a.map(() => text())"] }, "offset"],
  ])("%j with %j uses %j", (code, file, builtins) => {
    expect(sorted(peggy(code, file).builtins)).toBe(builtins);
  });

  test("module code has them only in .fex", () => {
    const module = "const range = 1; function f() { return location(range) }";
    expect(sorted(fex("return f()", { module }).builtins)).toBe("location");
    expect(sorted(peggy("return f()", { module }).builtins)).toBe("");
  });

  test.each([
    ["error('x')", {}, true],
    ["return f()", { perParse: "const f = () => expected('x')" }, true],
    ["return f()", { module: "function f() { throw new Error() }" }, true],
    ["return a(b)", { others: ["return () => error('late')"] }, true],
    ["return x.throw + 'throw' + error", { labels: ["error"] }, false],
    ["return f()", { perParse: "function f() {} function g() { throw 1 }" }, false],
  ])("%j with %j raises: %j", (code, file, raises) => {
    expect(peggy(code, file).raises).toBe(raises);
  });

  test.each([
    ["peg$currPos += 2", "", true],
    ["--peg$currPos", "", true],
    ["skip()", "function skip() { peg$currPos++ }", true],
    ["return input[peg$currPos] === 'x'", "", false],
  ])("%j moves", (code, perParse, moves) => {
    expect(peggy(code, { perParse }).moves).toBe(moves);
  });
});

describe("mutation", () => {
  const perParse = `
    function fold(head, tail, step) { for (const item of tail) head = step(head, item); return head }
    function column(rows, n) { var out = new Array(rows.length); for (var i in rows) out[i] = rows[i][n]; return out }
    function tag(node) { node.tagged = true; return node }
    function run(f, x) { return f(x) }
    class Node { constructor(x) { this.x = x } }`;

  test.each([
    "return a.concat(b).map((x) => x.trim()).join('')",
    "a = 1; return a",
    "const out = []; out.push(a); out[1] = b; return out",
    "const out = {}; Object.defineProperty(out, a, { value: b }); return Object.assign({}, out, c)",
    "return a.slice().sort((x, y) => x - y).length + [...b].reverse().length",
    "return fold(a, b, (left, right) => ({ left, right }))",
    "return column(a, 1)",
    "return new Node(a)",
    "return /x/.test(a)",
    "tag({})",
  ])("%j changes no label", (code) => {
    expect(peggy(code, { perParse })).toMatchObject({ effects: false, mayMutate: false, mutated: [] });
  });

  test.each([
    ["a.x = 1; b[0].y++; delete c.z", "a b c"],
    ["a.push(1); b.list.sort(); Object.assign(c, {})", "a b c"],
    ["[a.x, { k: b.y }] = c", "a b"],
    ["a = []; a.push(1)", ""],
    ["var a = a; a.x = 1", ""],
    ["const x = a; x.y = 1", ""],
    ["let x = []; x = a; x.push(1)", ""],
    ["let x = []; [x] = a; x.push(1)", ""],
    ["const x = [a]; x[0].y = 1", ""],
    ["const [x] = [a]; x.y = 1", ""],
    ["for (const x of a) x.y = 1", ""],
    ["(a || b).x = 1", ""],
    ["a.forEach((b) => { b.x = 1 })", ""],
    ["a.unknown()", ""],
    ["a.set(1, 2)", ""],
    ["return a.map(b)", ""],
    ["Array.prototype.push.apply(a, b)", ""],
    ["return tag(a)", ""],
    ["return a.map(tag)", ""],
    ["return run(a, b)", ""],
    ["return fold(a, b, (left, right) => { right.left = left })", ""],
    ["return options.x + a", ""],
  ])("%j may change a label, and plainly changes %j", (code, mutated) => {
    const facts = peggy(code, { perParse });
    expect([facts.mayMutate, facts.mutated.join(" ")]).toEqual([true, mutated]);
  });

  test("sees through TypeScript's assertions", () => {
    expect(fex("(a as Node).x = 1; b!.push(1)").mutated).toEqual(["a", "b"]);
  });

  test.each([
    ["return library.normalize(a)", "import * as library from 'l'"],
    ["return options.normalize(a)", ""],
    ["return new Leaf(a)", "import Base from 'b'; class Leaf extends Base {}"],
    ["return a.normalize()", "class Node { normalize() { this.x = 1 } }"],
    ["return a.get(1)", "function Node() {} Node.prototype.get = function () { this.x = 1 }"],
  ])("%j only looks harmless, given %j", (code, module) => {
    expect(fex(code, { module }).mayMutate).toBe(true);
  });

  test("an imported function may change its argument", () => {
    expect(fex("return f(a)", { module: "import f from 'f'" })).toMatchObject({ effects: false, mayMutate: true });
  });
});

describe("plain blocks", () => {
  const constant = (value) => ({ kind: "constant", value });

  test.each([
    [" /* why */ return a; ", { kind: "label", name: "a" }],
    ["return text()", { kind: "text" }],
    ["return b.join('');", { kind: "join", name: "b" }],
    ["return null", constant(null)],
    ["return false", constant(false)],
    ["return 0", constant(0)],
    ["return -0x1_0", constant(-16)],
    ["return ''", constant("")],
    [String.raw`return "\0\n\x41\u0042\u{1F600}\q\\"`, constant("\0\nAB😀q\\")],
    ["return `a\r\nb\\\nc`", constant("a\nbc")],
    ...["return\na", "return /*\n*/ 1", "return", "return x", "return a, b", "return a; f()", "return a.join()"].map(
      (code) => [code, null],
    ),
    ...["-0", "1n", "1e999", "010", "'\\1'", "undefined", "text(1)", "text", "a.join(' ')", "a?.join('')", "/a/"].map(
      (value) => [`return ${value}`, null],
    ),
  ])("%j is the shortcut %j", (code, shortcut) => {
    expect(peggy(code).shortcut).toEqual(shortcut);
  });

  test.each([{ labels: ["text"] }, { perParse: "function text() {}" }, { perParse: "text = f" }])(
    "text() is not plain with %j",
    (file) => {
      expect(peggy("return text()", file)).toMatchObject({ shortcut: null, inert: false });
    },
  );

  test.each([
    ["", true],
    ["return { type: 'X', a, in: [b, -1, null], text: text() };", true],
    ["return a === null ? [] : a", true],
    ["return { kind: 'x' as const, a: a! }", true],
    ["return a.x", false],
    ["return [...a]", false],
    ["return { [a]: 1 }", false],
    ["return a + b", false],
    ["return -a", false],
    ["return `${a}`", false],
    ["return a in b", false],
    ["return x", false],
    ["return location()", false],
    ["return a = 1", false],
  ])("%j is inert: %j", (code, inert) => {
    expect(fex(code).inert).toBe(inert);
  });

  test.each([
    [`return a.join("") + b.join('').length + c.join(",")`, "a b"],
    [`return a.length ? a.join("") : b.join("")`, "b"],
    [`a = b; return a.join("")`, ""],
    [`return a.join("") + arguments[0]`, ""],
    [`return [a.join(""), b.map((a) => a)]`, "a"],
  ])("%j only joins %j", (code, joined) => {
    expect(peggy(code).joined.join(" ")).toBe(joined);
  });
});

describe("initializers", () => {
  test("declarations", () => {
    const module = `
      import d, { e as f, type G } from "m"
      export const { h, k: [i] } = o, j: Map<string, number> = new Map<string, number>()
      if (x) { var hoisted; let inner }
      export default async function* l(p) { var q }
      abstract class M<T> extends N<T> implements O {}
      interface P {} type Q<T> = T; const enum R { S }
      declare const t: number`;
    const facts = analyse("", { dialect: FEX, module }).moduleCode;
    expect(sorted(facts.declared)).toBe("G M P Q R d f h hoisted i j l t");
    expect(facts.exportMarks[0]?.start).toBe(module.indexOf("export"));
    expect(sorted(facts.exported.keys())).toBe("default h i j");
  });

  test("assignments", () => {
    const { perParse } = analyse("", { perParse: "input = input.trim(); options.x = 1; [a] = b; (c) => { c = 1 }" });
    expect(sorted(perParse.assigned)).toBe("a input");
  });

  test.each([
    ["function f() { return a } const g = () => b", ""],
    ["function f() { return g() } const g = () => a; f(); b", "a b"],
    ["class C extends A {} const o = { m: () => b }", "A b"],
  ])("%j uses %j while it runs", (module, names) => {
    expect(sorted(analyse("", { module }).moduleCode.namesUsedAtOnce)).toBe(names);
  });

  test("imports", () => {
    const statements = [
      `import "a";`,
      `import type, * as ns from 'b' with { type: "json" }`,
      `import type { T } from "c";`,
      `import { type U as V, "x y" as z, default as w, type, } from "d"`,
      `export * as all from "e";`,
    ];
    const module = `${statements.join("\n")}\nexport { z }; import("f"); import.meta.url`;
    const { imports } = analyse("", { dialect: FEX, module }).moduleCode;
    expect(imports.map(({ start, end }) => module.slice(start, end))).toEqual(statements);
    expect(
      snippet(module)
        .specifiers.map(({ start, end }) => module.slice(start, end))
        .join(""),
    ).toBe(`"a"'b'"c""d""e""f"`);
    expect(imports.map(({ reexport }) => reexport)).toEqual([false, false, false, false, true]);
    expect(
      imports.map(({ bindings }) => bindings.map((b) => `${b.typeOnly ? "type " : ""}${b.imported}>${b.local}`)),
    ).toEqual([
      [],
      ["default>type", "*>ns"],
      ["type T>T"],
      ["type U>V", "x y>z", "default>w", "type>type"],
      ["*>export all"],
    ]);
  });
});

describe("snippets", () => {
  test.each([
    ["key: Value; other?: List<Item>[]\n last: ns.Type", "members", "Item List Value ns"],
    ["switch (x) { case a, b: }", "statements", "a b x"],
    ["A extends B ? C : D", "type", "A B C D"],
    ["depth: start, names: [] as Name[], shorthand", "fields", "Name shorthand start"],
    ["x! / y / z", "statements", "x y z"],
  ])("the names in %j", (text, form, names) => {
    expect(sorted(snippet(text, form).names)).toBe(names);
  });

  test("specifiers", () => {
    const text = `import a from "./a"; export * from './b'
      const c = await import("./c", {}), d = require("./\\x64"); // import "no"
      x.require("no"); require("no" + x); const from = "import 'no'"`;
    expect(snippet(text).specifiers.map(({ start, end, specifier }) => [text.slice(start, end), specifier])).toEqual([
      [`"./a"`, "./a"],
      [`'./b'`, "./b"],
      [`"./c"`, "./c"],
      [`"./\\x64"`, "./d"],
    ]);
  });

  test.each([
    ["", false],
    ["a?: string; readonly b?: { c: number }, 'd e'?: (x: T) => void", false],
    ["a?: Map<string, number>\n b?:\n | 1\n | 2\n c?<T>(x: T): void", false],
    ["[key: string]: unknown; a?: A extends B ? C : D", false],
    ["a: string", true],
    ["a?: string\n b: number", true],
    ["a?: T[]; f(): void", true],
    ["readonly: boolean", true],
  ])("%j has a required member: %j", (members, required) => {
    expect(hasRequiredMember(members)).toBe(required);
  });

  test("renaming", () => {
    const text = "a(x.a, x?.a, ...a, 'a', /a/, `a${a}`, b / a / 2) // a";
    expect(renameIdentifiers(text, new Map([["a", "z1"]]))).toBe(
      "z1(x.a, x?.a, ...z1, 'a', /a/, `a${z1}`, b / z1 / 2) // a",
    );
    expect(sorted(identifiersIn(text))).toBe("a b x");
  });
});

describe("broken code", () => {
  test.each(["return (a", "return 'x + a", `return ${"[".repeat(20000)}a${"]".repeat(20000)}`])(
    "is judged safely (%#)",
    (code) => {
      expect(peggy(code)).toMatchObject({
        labels: ["a"],
        effects: true,
        mayMutate: true,
        inert: false,
        shortcut: null,
      });
    },
  );

  test("never throws or hangs", () => {
    const pieces =
      `( ) [ ] { } \` \${ < > >> ! / ? : ; , . ... => = * @ ' a 1 \\u{110000} as async case class const do enum export
      extends for from function import interface namespace new of return static type typeof var`.split(/\s+/);
    const soup = fc
      .array(fc.constantFrom(...pieces, "\n"), { maxLength: 30, size: "max" })
      .map((list) => list.join(" "));
    fc.assert(
      fc.property(soup, (code) => {
        expect(["", "a"]).toContain(fex(code, { module: code, perParse: code }).labels.join(""));
        expect(renameIdentifiers(code, new Map([["a", "a"]]))).toBe(code);
        expect(hasRequiredMember(`a: 1; ${code}`)).toBe(true);
        hasRequiredMember(code);
        snippet(code);
      }),
      { numRuns: 2000, examples: [["of namespace const do"], ["interface {}"]] },
    );
  });
});
