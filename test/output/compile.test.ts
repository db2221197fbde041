import { runInNewContext } from "node:vm";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { compile, type CompileOptions } from "../../src/node/index.js";
import { brief, diagnosticsOf, project } from "./project.js";

const SUM = `Sum = terms:Term|1.., "+"| { return terms.reduce((a, b) => a + b) }
Term = digits:$[0-9]+ { return Number(digits) }`;

const run = (imports: string, expression: string) => [
  "--input-type=module",
  "-e",
  `${imports}; console.log(${expression})`,
];

describe("module formats", () => {
  test.each(["sum.js", "sum.mjs", "sum.cjs"])("Node imports names from %s", async (output) => {
    const { build, node } = project({ "sum.fex": `{{ export const unit: string = "kg" }}\n${SUM}` });
    await build("sum.fex", output);
    const imports = `import { parse, unit, SyntaxError, ParseError } from "./${output}"`;
    expect(node(...run(imports, 'parse("1+2"), unit, SyntaxError === ParseError'))).toBe("3 kg true");
  });

  test("in CommonJS a dependency is the whole module, and a default import is its default", async () => {
    const { build, node } = project({
      "both.cjs": "exports.__esModule = true; exports.default = 1; exports.named = 2",
      "a.peggy": `{{ import one from "./both.cjs" }}\nS = "a" { return one + whole.named + require("path").sep.length }`,
    });
    await build("a.peggy", "a.cjs", { dependency: ["whole:./both.cjs"] });
    expect(node("-p", 'require("./a.cjs").parse("a")')).toBe("4");
  });

  test("UMD serves AMD, CommonJS and a global variable", async () => {
    const options = { filename: "a.peggy", format: "umd", exportVar: "P", dependency: { lib: "some-lib" } } as const;
    const { code } = await compile('S = "a" { return lib.value }', options);
    expect(runInNewContext(`${code}; P.parse("a")`, { lib: { value: "global" } })).toBe("global");

    const commonJs = { module: { exports: {} }, require: (value: string) => ({ value }) };
    expect(runInNewContext(`${code}; module.exports.parse("a")`, commonJs)).toBe("some-lib");

    const amd = `var P; function define([value], make) { P = make({ value }) }; define.amd = {};\n${code}; P.parse("a")`;
    expect(runInNewContext(amd)).toBe("some-lib");
  });

  test("what only an ES module can hold is refused in CommonJS", async () => {
    const errors = await diagnosticsOf(compile('S = "a" { return import.meta.url }', { format: "commonjs" }));
    expect(errors.map(brief)).toEqual(["syntax grammar.fex:1:25"]);
  });
});

describe("the grammar's code", () => {
  test("is copied as written", async () => {
    const body = "  return   `a\n      b`   // why\n";
    expect((await compile(`S = "a" {${body}}`)).code).toContain(body);
  });

  test.each<CompileOptions>([{}, { language: "js" }, { format: "commonjs" }])(
    "is read for errors, with %j",
    async (options) => {
      const errors = await diagnosticsOf(compile('S = "a"\n  { return 1 +* 2 }', options));
      expect(errors.map(brief)).toEqual(["syntax grammar.fex:2:15"]);
    },
  );

  test("has the first error of each block reported", async () => {
    const grammar = 'S = A { return [1 2 3] }\nA = "a" { return [4 5 6] }';
    const errors = await diagnosticsOf(compile(grammar, { language: "js" }));
    expect(errors.map(brief)).toEqual(["syntax grammar.fex:1:19", "syntax grammar.fex:2:21"]);
  });

  test("does not run", async () => {
    const { code } = await compile('{{ throw new Error("ran") }}\nS = "a"', { format: "commonjs", declarations: true });
    expect(code).toContain('"ran"');
  });

  test("keeps its relative imports when the output is elsewhere", async () => {
    const { build, node, path } = project({
      "g/a.fex": 'import { B } from "./lib/b.fex"\n{{ import { x } from "./x.js" }}\nS = b:B { return x + b }',
      "g/x.js": 'export const x = "outer "',
      "g/lib/b.fex": '{{ import { x } from "./x.js" }}\nB = "b" { return x }',
      "g/lib/x.js": 'export const x = "inner"',
    });
    const { files } = await build("g/a.fex", "out/deep/a.js");
    expect(files).toEqual([path("g/a.fex"), path("g/lib/b.fex")]);
    expect(node(...run('import { parse } from "./out/deep/a.js"', 'parse("b")'))).toBe("outer inner");
  });
});

describe("source maps", () => {
  const files = {
    "g/a.fex": 'import { B } from "./b.fex"\nS = b:B\n  { const n: number = b; throw new Error("outer " + n) }',
    "g/b.fex": 'B = "b" { return 1 }\n  / "!" {\n      throw new Error("inner")\n    }',
  };

  test.each(["out/a.js", "out/a.cjs"])("Node shows the grammar's line for an exception in %s", async (output) => {
    const { build, node, path } = project(files);
    await build("g/a.fex", output, { sourceMap: true });
    const stack = (input: string) =>
      node("--enable-source-maps", ...run(`import { parse } from "./${output}"`, `parse("${input}")`));
    expect(stack("b")).toContain(`${path("g/a.fex")}:3:32`);
    const [action, rule] = stack("!").match(/^ +at .*/gm)!;
    expect(action).toContain(`${path("g/b.fex")}:3:13`);
    expect(rule).toContain(path(output));
  });

  test.each([true, false])("TypeScript maps back to the grammar, with pretty: %s", async (pretty) => {
    const { build, root } = project(files);
    const { code, map } = await build("g/a.fex", "out/a.ts", { sourceMap: true, pretty });
    const before = code.slice(0, code.indexOf('"outer "')).split("\n");
    const position = originalPositionFor(new TraceMap(map!), { line: before.length, column: before.at(-1)!.length });
    expect(position).toMatchObject({ source: "../g/a.fex", line: 3, column: 41 });
    expect(code + JSON.stringify(map)).not.toContain(root);
  });
});

describe("declarations", () => {
  const assertType = (module: string, type: string) => `import { parse } from "./${module}";
    type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
    const value = parse("");
    export const holds: Same<typeof value, ${type}> = true;`;

  test.each(["a.js", "a.cjs"])("%s gets inferred types, also from the project's files", async (output) => {
    const { build, tsc } = project({
      "a.fex":
        '{{ import { wrap } from "./wrap.js" }}\nS = n:Digit sign:("+" / "-")? { return { n: wrap(n), sign } }\nDigit = [0-9] { return Number(text()) }',
      "wrap.ts": "export const wrap = <T>(value: T) => [value]",
      "use.ts": assertType(output, '{ n: number[]; sign: "+" | "-" | null }'),
    });
    await build("a.fex", output, { declarations: true });
    expect(tsc("--noEmit", "use.ts")).toBe("");
  });

  test("a Peggy grammar gets valid ones", async () => {
    const { build, tsc } = project({
      "a.peggy": '{{ function twice(x) { return x + x } }}\nS = a:"a" { return twice(a) }',
      "use.ts":
        'import { parse, SyntaxError } from "./a.js"; parse("a"); export type Line = SyntaxError["location"]["start"]["line"]',
    });
    await build("a.peggy", "a.js", { declarations: true });
    expect(tsc("--noEmit", "use.ts")).toBe("");
  });

  test("a type too long to write down costs only its precision", async () => {
    const doublings = Array.from({ length: 20 }, (_, i) => `const v${i + 1} = { left: v${i}, right: v${i} }`);
    const { build, tsc } = project({
      "a.fex": `{{ const v0 = 0; ${doublings.join(";")} }}\nS = "a" { return v20 }`,
      "use.ts": 'import { parse, StartRules } from "./a.js"; parse("a"); export const start: "S" = StartRules[0]',
    });
    await build("a.fex", "a.js", { declarations: true });
    expect(tsc("--noEmit", "use.ts")).toBe("");
  });

  test("a chain of types too long to infer is cut short", async () => {
    const rules = Array.from({ length: 800 }, (_, i) => `R${i} = "a" next:R${i + 1} { return { next } }`);
    const { build, tsc } = project({
      "a.fex": `${rules.join("\n")}\nR800 = "b"`,
      "use.ts": assertType("a.js", "unknown"),
    });
    await build("a.fex", "a.js", { declarations: true });
    expect(tsc("--noEmit", "--skipLibCheck", "use.ts")).toBe("");
  });

  test("code with type errors still gets them", async () => {
    const { build, tsc } = project({
      "a.fex": 'S = "a" { missing(); return 1 + 1 }',
      "use.ts": assertType("a.js", "number"),
    });
    await build("a.fex", "a.js", { declarations: true });
    expect(tsc("--noEmit", "use.ts")).toBe("");
  });
});

describe("a shared runtime", () => {
  const use = (
    ending: string,
  ) => `import * as sum from "./sum.${ending}"; import * as word from "./deep/word.${ending}";
    const total: number = sum.parse("1+2");
    const result = word.tryParse("1");
    console.log(total, !result.ok && result.errors[0] instanceof sum.ParseError);`;

  test.each([
    ["ts", "js"],
    ["js", "js"],
    ["cjs", "cjs"],
  ])("serves two parsers in .%s", async (ending, imported) => {
    const { build, tsc, node } = project({ "sum.fex": SUM, "word.fex": "Word = $[a-z]+", "use.ts": use(imported) });
    const options = { runtime: `lib/runtime.${ending}`, declarations: true };
    const sum = await build("sum.fex", `sum.${ending}`, options);
    const word = await build("word.fex", `deep/word.${ending}`, options);
    expect(sum.runtime).toBe(word.runtime);
    expect(sum.code).not.toContain("class ParseError");
    expect(tsc("--lib", "es2022,dom", "use.ts")).toBe("");
    expect(node("use.js")).toBe("3 true");
  });
});

describe("what compiling loads", () => {
  const loaded = (options: CompileOptions) => {
    const { node } = project({
      "main.js": `import { Session } from "node:inspector";
        const { compile } = await import(${JSON.stringify(new URL("../../dist/src/node/index.js", import.meta.url))});
        await compile(${JSON.stringify(SUM)}, ${JSON.stringify(options)});
        const session = new Session();
        const packages = new Set();
        session.connect();
        session.on("Debugger.scriptParsed", ({ params }) => packages.add(/node_modules.([^/]+)/.exec(params.url)?.[1]));
        session.post("Debugger.enable");
        console.log(["prettier", "ts-morph", "typescript"].filter((name) => packages.has(name)).join() || "neither");`,
    });
    return node("main.js");
  };

  test("prettier, but no compiler", () => expect(loaded({ sourceMap: true })).toBe("prettier"));
  test("neither, without formatting", () => expect(loaded({ format: false })).toBe("neither"));
  test("neither, for JavaScript", () => expect(loaded({ format: "commonjs", sourceMap: true })).toBe("neither"));
  test("neither, for the declarations of a Peggy grammar", () =>
    expect(loaded({ filename: "a.peggy", language: "js", declarations: true })).toBe("neither"));
  test("the compiler, to infer declarations", () =>
    expect(loaded({ language: "js", declarations: true })).toBe("ts-morph"));
});
