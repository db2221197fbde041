/** What trees cost. Their shape is for test/cases/trees.txt and the property tests. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileSync, loadSync } from "../src/node/index.js";
import { countingModule } from "./support/count-steps.js";
import { withFiles } from "./support/folder.js";
import { ROOT } from "./support/manual.js";

const example = (name) => readFileSync(join(ROOT, "grammar/examples", name), "utf8");

const GRAMMARS = {
  json: example("json.fex"),
  lua: example("lua.fex"),
  right: 'List = %nat "," List / %nat\n#skip Space = %ws',
  left: 'Sum = Sum "+" %nat / %nat\n#skip Space = %ws / %blockComment<"/*", "*/">',
  twice: 'S = A* "x" / B* "y"\nA = %nat ";"\nB = %int ";"\n#skip Space = %ws',
  blocks: 'File = %lines<Line>\nLine = %ident ("=" %nat / ":" %indented<Line>)\n#skip Space = %spaces',
  scoped: `#state { names: [] as string[] }
    File = Line*
    Line = \`let\` name:%ident ";" { setState({ names: [...state.names, name] }) } / name:%ident &{ return state.names.includes(name) } ";"
    #skip Space = %ws`,
  pairs: 'Tree = "(" Tree Tree ")" / %ident\n#skip Space = %ws',
};

const modules = new Map();
const counting = (name) =>
  modules.get(name) ?? modules.set(name, countingModule(GRAMMARS[name], { with: "tree" })).get(name);

function garbage(length) {
  let seed = 1;
  return Array.from({ length }, () => String.fromCharCode(32 + ((seed = (seed * 48271) % 2147483647) % 95))).join("");
}

describe("a tree and its errors take linear time", () => {
  test.each([
    ["garbage", "json", (n) => garbage(10 * n), () => 1],
    ["an error in each item", "json", (n) => `[${'{"a" 1, "b": 2},'.repeat(n)}1]`, (n) => n],
    ["deep nesting", "json", (n) => "[".repeat(100 * n) + "]".repeat(100 * n), () => 0],
    ["deep nesting that is never closed", "json", (n) => "[".repeat(50 * n), () => 1],
    ["an error at each depth", "json", (n) => "[1 2,3,".repeat(n), (n) => n + 1],
    ["errors in a right-recursive list", "right", (n) => `${"1,2,3,4,5,6 7,".repeat(n)}1`, (n) => n],
    ["errors in a left-recursive list", "left", (n) => `${"1+2+3 4+".repeat(n)}1`, (n) => n],
    ["comments that are never closed", "left", (n) => "1+2+3+4+5+6+7+8+9 ? /* ".repeat(n), () => 1],
    ["errors under two alternatives that both go on", "twice", (n) => `${"1;2;3 4;".repeat(n)}y`, (n) => n],
  ])("%s", (_title, grammar, inputOf, errorsOf) => {
    const { exports, stepsOf } = counting(grammar);
    const [small, large] = [150, 450].map((n) =>
      stepsOf(() => expect(exports.parseTree(inputOf(n)).errors).toHaveLength(errorsOf(n))),
    );
    expect(large / small).toBeLessThan(4.2);
  });
});

describe("a keystroke costs about the same in a text ten times as long", () => {
  const balanced = (n) => (n <= 1 ? "word" : `(${balanced(n >> 1)} ${balanced(n - (n >> 1))})`);
  const sometimes = (n, usual, rare) => Array.from({ length: n }, (_, i) => (i % 150 === 7 ? rare : usual)).join("");
  test.each([
    ["a list", "json", (n) => `[${'{"word": [1, 2]},\n'.repeat(n)}1]`],
    ["a list with errors", "json", (n) => `[${sometimes(n, '{"word": [1, 2]},\n', '{"word" [1, 2]},\n')}1]`],
    ["a list that is never closed", "json", (n) => `[[${'{"word": [1, 2]},\n'.repeat(n)}`],
    ["a function's body under a predicate", "lua", (n) => `f(function()\n${"word = word + 1 -- so\n".repeat(n)}end)`],
    ["the same with errors", "lua", (n) => `f(function()\n${sometimes(n, "word = word + 1\n", "word = = 1\n")}end)`],
    ["indented blocks", "blocks", (n) => `top:\n${"  inner:\n    word = 1\n".repeat(n)}`],
    ["state that predicates read", "scoped", (n) => `let word; let ward;\n${"word; word; word;\n".repeat(n)}`],
    ["nesting with no list", "pairs", (n) => balanced(3 * n)],
  ])("%s", (_title, grammar, inputOf) => {
    const { exports, stepsOf } = counting(grammar);
    const [small, large] = [300, 3000].map((n) => {
      let tree = exports.parseTree(inputOf(n));
      const costs = [0.2, 0.4, 0.6, 0.8].map((share) => {
        const start = tree.text.indexOf("word", tree.text.length * share) + 1;
        return stepsOf(() =>
          expect((tree = tree.edit([{ start, end: start + 1, text: "a" }])).nodeAt(start).text).toContain("ward"),
        );
      });
      return costs.reduce((sum, cost) => sum + cost);
    });
    expect(large / small).toBeLessThan(2.5);
  });
});

test("ten thousand edits do not grow the heap", async () => {
  const script = `
    import { parseTree } from "./parser.mjs";
    let tree = parseTree("[" + '{"word": [1, 2]},\\n'.repeat(5000) + "1]");
    const heapAfter = (edits) => {
      for (let i = 0; i < edits; i += 2) {
        const start = tree.text.indexOf("word", (i * 7919) % 80000);
        // Every tenth goes through a text with an error.
        const text = i % 20 ? "x" : '"';
        tree = tree.edit([{ start, end: start, text }]).edit([{ start, end: start + 1, text: "" }]);
      }
      // Buffers are freed on another thread, which the second collection waits for.
      gc();
      gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return heapUsed + arrayBuffers;
    };
    console.log(-heapAfter(1000) + heapAfter(10000));`;
  const parser = compileSync(GRAMMARS.json, { with: "tree", language: "js" }).code;
  const files = [
    { name: "parser.mjs", text: parser },
    { name: "main.mjs", text: script },
  ];
  await withFiles(files, async (folder) => {
    const growth = execFileSync(process.execPath, ["--expose-gc", "main.mjs"], { cwd: folder, encoding: "utf8" });
    expect(Number(growth)).toBeLessThan(1_000_000);
  });
});

describe("edits that do not fit are refused", () => {
  const tree = loadSync("S = .*").parseTree("abc");
  test.each([
    [[{ start: 2, end: 4, text: "" }], undefined, "does not lie in a text of length 3"],
    [[{ start: 2, end: 1, text: "" }], undefined, "does not lie"],
    [
      [
        { start: 0, end: 2, text: "" },
        { start: 1, end: 3, text: "" },
      ],
      undefined,
      "overlaps another",
    ],
    [[{ start: 0, end: 0 }], undefined, "must be a string"],
    [[{ start: 0, end: 0, text: "x" }], "abc", "the new text has length 3"],
  ])("%j", (edits, newText, message) => expect(() => tree.edit(edits, newText)).toThrow(message));
});

test.each([
  ["only declares", "const limit = 9;", 0],
  ["exports a value", "export const limit = 9;", 0],
  ["has an effect", "const limit = 9; globalThis.treeLoads++;", 1],
])("a loaded parser whose module code %s has trees with its own errors", (_title, code, loads) => {
  globalThis.treeLoads = 0;
  const parser = loadSync(`{{ ${code} }} S = n:%nat &{ return n < limit }`);
  expect(parser.parseTree("10").errors[0]).toStrictEqual(parser.tryParse("10").errors[0]);
  expect(globalThis.treeLoads).toBe(loads);
});
