import { describe, expect, test } from "vitest";
import * as core from "../../src/core/index.js";
import * as main from "../../src/node/index.js";
import { brief, diagnosticsOf, project } from "../output/project.js";

const refusal = async (attempt: () => unknown) => diagnosticsOf((async () => attempt())());

const readerOf = (files: Record<string, string>) => (specifier: string) => {
  const path = specifier.slice(2);
  return path in files ? { path, text: files[path]! } : undefined;
};

describe.each(Object.entries({ "fex-peg/core": core, "fex-peg": main }))(
  "%s",
  (_, { compileSync, loadSync, analyze }) => {
    test("compileSync gives what compile gives without formatting", async () => {
      const source = 'S = n:%int { return n as number }\n#skip Space = " "';
      for (const options of [
        { pretty: false },
        { format: "commonjs", sourceMap: true, with: "search", runtime: "r.cjs" },
      ] as const)
        expect(compileSync(source, options)).toEqual(await main.compile(source, options));
      expect(compileSync(source).code).toBe((await main.compile(source, { pretty: false })).code);
    });

    test("compileSync reads the grammar's code, and writes only declarations that need no inference", async () => {
      expect((await refusal(() => compileSync('S = "a" { return 1 +* 2 }'))).map(brief)).toEqual([
        "syntax grammar.fex:1:21",
      ]);
      const options = { language: "js", declarations: true } as const;
      expect(compileSync('S = "a"', options).declarations).toBeUndefined();
      expect(compileSync('S = "a"', { ...options, filename: "a.peggy" }).declarations).toContain(
        "export declare function parse",
      );
    });

    test("loadSync has every extra, and the module code's exports", () => {
      const parser = loadSync("{{ export enum Kind { Word = 3 }; export default 4 }}\nS = `one` { return Kind.Word }");
      expect([parser.parse("one"), parser.accepts("two"), parser.complete("o")[0]!.text]).toEqual([3, false, "one"]);
      expect([parser.Kind.Word, parser.default]).toEqual([3, 4]);
    });

    test("modules supplies imports of every form", async () => {
      const source = `{{ import whole, { a } from "one"; import * as all from "one"; import own from "two"; export * from "one" }}
      S = "a" { return [whole, a, all.a, own, extra(), require("one"), import("two")] }`;
      const one = { a: 1 };
      const parser = loadSync(source, {
        modules: { one, two: { default: 2 }, three: () => 3 },
        dependency: ["extra:three"],
      });
      expect(await Promise.all(parser.parse("a"))).toEqual([one, 1, 1, 2, 3, one, { default: 2 }]);
      expect(parser.a).toBe(1);
    });

    test.each([
      ['import { a } from "absent"', "import grammar.fex:1:22", "absent"],
      ['import { a } from "empty"', "import grammar.fex:1:22", 'does not export "a"'],
      ["const a = await 1", "syntax grammar.fex:1:14", '"await"'],
      ["let a, a", "syntax grammar.fex:1:11", "already been declared"],
    ])("loadSync refuses %s", async (code, place, cause) => {
      const errors = await refusal(() => loadSync(`{{ ${code} }}\nS = "a" { return a }`, { modules: { empty: {} } }));
      expect(errors.map(brief)).toEqual([place]);
      expect(errors[0]!.message).toContain(cause);
    });

    test("readGrammar supplies imports, also in a cycle", () => {
      const files = {
        "a.fex": 'import { B } from "./b.fex"\nA = "a" @B?',
        "b.fex": '\uFEFFimport { A } from "./a.fex"\nB = "b" @A',
      };
      const options = { filename: "a.fex", readGrammar: readerOf(files) };
      expect(loadSync(files["a.fex"], options).accepts("aba")).toBe(true);
      expect(compileSync(files["a.fex"], options).files).toEqual(["a.fex", "b.fex"]);
    });

    test.each([
      [() => undefined, "there is no file b.fex"],
      [() => JSON.parse("{"), "JSON"],
      [() => 'B = "b"', "must give { path, text }"],
    ])("a reader that fails is a diagnostic: %s", (readGrammar, cause) => {
      const { diagnostics } = analyze('import { B } from "./b.fex"\nA = B', { readGrammar });
      expect(diagnostics.map(brief)).toEqual(["import grammar.fex:1:19"]);
      expect(diagnostics[0]!.message).toContain(cause);
    });
  },
);

test("only fex-peg reads files", () => {
  const files = {
    "b.fex": 'B = "b"',
    "typed.ts": "export const one: number = 1",
    "plain.cjs": "exports.two = 2",
    "data.json": "3",
  };
  const source = `import { B } from "./b.fex"
    {{ import { one } from "./typed.js"; import { two } from "./plain.cjs"; import three from "./data.json"; import { basename } from "node:path" }}
    S = b:B { return [b, one, two, three, basename(import.meta.url)] }`;
  const options = { filename: project(files).path("a.fex") };
  expect(main.loadSync(source, options).parse("b")).toEqual(["b", 1, 2, 3, "a.fex"]);
  expect(
    main.loadSync(source, { ...options, readGrammar: () => ({ path: "c.fex", text: 'B = "c"' }) }).accepts("c"),
  ).toBe(true);
  expect(() => core.loadSync(source, options)).toThrow('Supply it with the option "readGrammar"');
});

test("load takes modules too", async () => {
  const parser = await main.load('{{ import { a } from "m"; const b = await a }}\nS = "a" { return b }', {
    modules: { m: { a: 1 } },
  });
  expect(parser.parse("a")).toBe(1);
});
