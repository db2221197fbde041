import { runInNewContext } from "node:vm";
import peggy from "peggy";
import { describe, expect, test } from "vitest";
import anywhere from "../../src/core/peggy/index.js";
import fex, { generate, GrammarError } from "../../src/node/peggy.js";
import { project } from "../output/project.js";

const SUM = 'Sum = a:Digit "+" b:Digit { return a + b }\nDigit "digit" = [0-9] { return Number(text()) }';

function thrownBy(attempt: () => unknown) {
  try {
    attempt();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}

describe.each(Object.entries({ "in Node": fex, anywhere }))("%s, it does what Peggy does", (_, ours) => {
  const same = (use: (compiler: typeof peggy) => unknown) => expect(use(ours)).toEqual(use(peggy));

  test("values, errors and start rules", () =>
    same(({ generate }) => {
      const parser = generate(SUM, { allowedStartRules: ["Sum", "Digit"], cache: true, optimize: "speed" });
      const error = thrownBy(() => parser.parse("1+x", { grammarSource: "in" }));
      const facts = [
        error instanceof parser.SyntaxError,
        error.message,
        error.location,
        error.format([{ source: "in", text: "1+x" }]),
      ];
      return [parser.parse("1+2"), parser.parse("7", { startRule: "Digit" }), parser.StartRules, facts];
    }));

  test("parse may be replaced", () =>
    same(({ generate }) => Object.assign(generate(SUM), { parse: () => 1 }).parse("")));

  test.each([
    ["bare", (code: string) => `parser = eval(${JSON.stringify(code)})`],
    ["commonjs", (code: string) => `var module = {}; ${code}; parser = module.exports`],
    ["amd", (code: string) => `var define = (...args) => { parser = args.at(-1)() }; ${code}`],
    ["globals", String],
    ["umd", String],
  ])("the format %s", (format, script) =>
    same(({ generate }) =>
      runInNewContext(
        `${script(generate(SUM, { output: "source", format, exportVar: format === "globals" || format === "umd" ? "parser" : null }))}; parser.parse("1+2")`,
      ),
    ),
  );

  test("dependencies", () =>
    same(({ generate }) => {
      const code = generate('S = "a" { return lib.name }', {
        output: "source",
        format: "commonjs",
        dependencies: { lib: "some" },
      });
      return runInNewContext(`${code}; module.exports.parse("a")`, {
        module: {},
        require: (name: string) => ({ name }),
      });
    }));

  test("several sources are joined", () =>
    same(({ generate }) => {
      const main = '{{ log.push("main") }}\n{ const seen = [...log, 1] // one\n}\nS = A { return seen }';
      const library = '{{ const log = ["library"] }}\n{ seen.push(2) }\nA = "a"';
      return generate([
        { source: "main", text: main },
        { source: "library", text: library },
      ]).parse("a");
    }));

  test.each(['\nA = "a" Missing', '\nA = "a" ('])("an error is placed in its source: %j", (text) => {
    const sources = [
      { source: "main", text: "{{ }}\nS = A" },
      { source: "library", text },
    ];
    const error = thrownBy(() => ours.generate(sources));
    expect(error).toBeInstanceOf(GrammarError);
    expect(error.location).toMatchObject({ source: "library", start: { line: 2 } });
    expect(error.format(sources)).toContain("library:2:");
  });
});

test("the format es is a module", () =>
  expect(generate(SUM, { output: "source", format: "es" })).toMatch(/^export function parse\(/m));

test("warnings go to the callback", () => {
  const warnings: unknown[] = [];
  generate('S = "a"\nSpare = "b"', { warning: (_, message, { start }) => warnings.push([message, start.line]) });
  expect(warnings).toEqual([[expect.stringContaining("Spare"), 2]]);
});

test("in Node, imports and require start at the source", () => {
  const { path } = project({ "b.peggy": 'B = "b"', "x.cjs": "module.exports = 5" });
  const grammar = 'import { B } from "./b.js"\nS = b:B { return b + require("./x.cjs") }';
  expect(generate(grammar, { grammarSource: path("a.txt") }).parse("b")).toBe("b5");
});

test.each([
  [{ output: "ast" }, '"parser" or "source"'],
  [{ plugins: [{}] }, "plugins"],
  [{ format: "iife" }, 'no format "iife"'],
  [{ output: "source", format: "globals" }, "exportVar"],
])("%j is refused", (options, message) => expect(() => generate(SUM, options)).toThrow(message));

test.each(["commonjs", "es"])("unused imports and dependencies stay in %s output", (format) => {
  const grammar = '{{ import { a } from "first"; import { b } from "second"; }}\nS = "s" { return b }';
  const code = generate(grammar, { output: "source", format, dependencies: { c: "third" } });
  expect(code.match(/"(?:first|second|third)"/g)).toEqual(['"third"', '"first"', '"second"']);
});
