/** The light path from TypeScript to JavaScript, against the TypeScript compiler. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { toEsModule } from "../../src/codegen/javascript/index.js";
import { loadSync as loadInCore } from "../../src/core/index.js";
import { sourceFile } from "../../src/ir/source.js";
import { loadSync } from "../../src/node/index.js";

const erased = (text: string) =>
  toEsModule({ module: { text, regions: [] }, root: sourceFile("a.ts", text), transpile: undefined }).text;
const OPTIONS = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
const transpiled = (text: string) => ts.transpileModule(text, { compilerOptions: OPTIONS }).outputText;

/** Without layout, comments and needless parentheses. */
const normal = (code: string) =>
  transformSync(code.replace(/^(export \{\}|"use strict");$/gm, ""), { minifyWhitespace: true, legalComments: "none" })
    .code;

describe("gives the compiler's program", () => {
  test.each([
    "let a: number = 1, b!: string, { c }: C = d, [e]: E[] = f",
    "function f<T extends U = V>(this: W, a?: T, b?, ...c: T[]): asserts a is T {}",
    "function f(this: W) { return { this: a.this } }",
    "function f(a: string): void\nfunction f(a: number): void\nfunction f(a) {}",
    "const f = <T,>(a: T)\n  : T => a, g = async <T>\n(a: T): Promise<\nT> => a",
    "function f() { return <T>\n(a: T) => a }",
    "a = f<T>(b) + new C<T>() + new D<T>() + g<T>`x` + h?.<T>() ; i = j<T>;",
    "a = b as T; c = (d satisfies T) as unknown as U; e = <T>f; g = () => <T>{ h: 1 }; (i as T) = 1",
    "a = b + c as T * d; e = f + g as T as U * h",
    "a = b as T\n(c)()\nd = e as T\n`f`",
    "a = b!.c![0]!; d?.e!.f; g!++",
    "a = 1\ntype T = 2\n;[b] = c\ninterface I {}\n(d)()\ndeclare const e: 1\n`f`",
    "a = 1 // one\ntype T = 2; b = 3\n/* c /** d */\ntype U = 4\ne = 5",
    "switch (a) { case 1: type T = 1; break }",
    "declare function f(): void; declare class C {} declare enum E {} declare global {} declare module 'm'; a()",
    "namespace N { export type T = 1; namespace M.O { interface I {} } } a()",
    "abstract class A<T> extends B<T> implements I<T>, J { abstract a: T; abstract m(): void; declare b: T; [k: string]: T }",
    "class A<T> extends B {}; x = class<T> implements I {}",
    "class A extends B { private static readonly a?: T = 1; protected b!: T; public override m?<T>(): void {} readonly #c: T = 1; [d]?: T; readonly; static }",
    "class A { a = 1\n private [b] = 2\n get: T\n c() {}\n d = <T>e}",
    "class A { m(): void\n m(a?) {}\n private async *g() {}\n public get x(): T { return 1 } }",
    "class A { z = 1; constructor(private a: T, public readonly b = 1, c?: T) { d() } }",
    "class A extends B { constructor(protected a?: T) { c(); super(<T>a)\n d() } }",
    "try {} catch (error: unknown) {} for (const a: T of b as T[]) {}",
    'import type A from "a"; import { type B, c, unused } from "b"; import D, * as e from "d"; import "f"; import {} from "g"; c(e as D)',
    'import a, { T } from "a" with { type: "json" }; import { b } from "b"; let c: typeof b = a; function f(b: T) { return b }',
    'import { a } from "a"; import type { B } from "b"; type T = 1; const d = 1; export { a, B, T, d, type d as e }',
    'export type { A } from "a"; export { type B, c } from "b"; export type * from "c"; export * as d from "d"; export interface I {}',
    "export default interface I {} export declare const a: 1; export type T = 1; export function f(): void; export function f() {}",
    "export default abstract class<T> {}",
    "type T = 1; export default T; a()",
  ])("%j", (text) => expect(normal(erased(text))).toBe(normal(transpiled(text))));

  test("for the compiler's own source", () => {
    const folder = join(import.meta.dirname, "../../src/codegen");
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
    expect(names.length).toBeGreaterThan(30);
    for (const text of names.map((name) => readFileSync(join(folder, name), "utf8")))
      expect(normal(erased(text))).toBe(normal(transpiled(text)));
  });
});

test.each([
  "enum E { A, B, C = 7, D }",
  'const enum E { A = "a", "b-c" = `b`, D = A + "d", F = -1, G }',
  "enum E { A = 1 << 0, B = 1 << 1, Both = A | B, Size = 'abc'.length, Own = E.B as number }",
  "enum E {}",
])("%s has the compiler's members", (text) => {
  const valueOf = (code: string) => Object.entries(new Function(`${code}; return E`)());
  expect(valueOf(erased(text))).toEqual(valueOf(transpiled(text)));
});

test("layout and comments stay", () => {
  const text = "/** Of types. */\ninterface I {}\n\n// Why.\nconst a: I = `x\n   y`;  // Also.\n";
  expect(erased(text)).toBe("\n\n// Why.\nconst a = `x\n   y`;  // Also.\n");
});

test.each([
  ["a namespace", "namespace N { export const one = 1 }", "N.one"],
  ["an enum", "enum E { Zero } enum E { One = 1 }", "E.One"],
  ["a decorator", "const same = (c: unknown) => c; @same class A { static one = 1 }", "A.one"],
  ['"accessor"', "class A { accessor one = 1 }", "new A().one"],
])("%s is left to the compiler", (what, code, one) => {
  const grammar = `{{ ${code} }}\nS = "a" { return ${one} }`;
  expect(loadSync(grammar).parse("a")).toBe(1);
  expect(() => loadInCore(grammar)).toThrow(`Only the TypeScript compiler can translate ${what}`);
});
