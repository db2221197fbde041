import { format, formatWithCursor } from "prettier";
import { expect, test } from "vitest";
import { GrammarError } from "../../src/ir/diagnostics.js";
import { FEX } from "../../src/ir/dialect.js";
import { sourceFile } from "../../src/ir/source.js";
import { formatGrammar } from "../../src/node/format.js";
import plugin from "../../src/node/prettier.js";
import { firstDifference, outlineOf } from "../../src/syntax/format/compare.js";
import { readTokens } from "../../src/syntax/format/tokens.js";
import { project } from "../cli/project.js";

const plugins = [plugin];

test("grammars in Markdown are formatted, unless they have errors", async () => {
  const page = (fex: string, peggy: string) =>
    `- a\n\n  \`\`\`fex\n  ${fex}\n\n  B = b\n  \`\`\`\n\n\`\`\`peggy\n${peggy}\n\`\`\`\n\n\`\`\`fex\nA  =  (\n\`\`\`\n`;
  const formatted = await format(page("A=a{f()}", "A=a{f()}"), { parser: "markdown", plugins });
  expect(formatted).toBe(page("A = a { f() }", "A = a { f(); }"));
});

test("an editor's cursor stays at its token", async () => {
  const result = await formatWithCursor("A=a/bcd", { parser: "fex", plugins, cursorOffset: 5 });
  expect(result).toMatchObject({ formatted: "A = a / bcd\n", cursorOffset: 9 });
});

test("the configuration overrules the defaults, and its plugins are not loaded", async () => {
  const { path, write } = project({ ".editorconfig": "root = true" });
  const formatted = () => formatGrammar("A = a\r\n/ b", path("new/g.fex"));
  expect(await formatted()).toBe("A\r\n  = a\r\n  / b\r\n");
  write(".editorconfig", "root = true\n[*.fex]\nindent_style = tab\nend_of_line = lf");
  expect(await formatted()).toBe("A\n\t= a\n\t/ b\n");
  write(".prettierrc", '{ "useTabs": false, "tabWidth": 1, "parser": "css", "plugins": ["./missing.js"] }');
  expect(await formatted()).toBe("A\n = a\n / b\n");
});

test("mixed line endings become the commonest kind", async () => {
  expect(await formatGrammar("A = a\rB = b\nC = c\n", "g.fex")).toBe("A = a\nB = b\nC = c\n");
});

test.for([
  ["a rule", "A = a\nB = (b", "syntax", 2],
  ["code", "A = a\n\nB = b { return ( }", "syntax", 3],
  ["deep nesting", `A = ${"(".repeat(5000)}a${")".repeat(5000)}`, "limit", 1],
] as const)("an error in %s is a GrammarError", async ([, text, code, line]) => {
  const error = await formatGrammar(text, "g.fex").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(GrammarError);
  expect(error.diagnostics).toMatchObject([{ code, location: { source: "g.fex", start: { line } } }]);
});

test("code that is too deep for prettier stays as it is", async () => {
  const block = `{ return ${"[".repeat(3000)}${"]".repeat(3000)}}`;
  expect(await formatGrammar(`A=a${block}`, "g.fex")).toBe(`A\n  = a ${block}\n`);
});

test.for([
  ["A = a . b", "A = a.b", 4],
  ["A = a // 1\n// 2", "A = a // 1", 11],
  ["A = a;B=b {1;}", "A = a\nB = b { 1; }", undefined],
] as const)("the last check compares %j with %j", ([input, output, start]) => {
  const outline = (text: string) => outlineOf(readTokens(sourceFile("g.fex", text, FEX)));
  expect(firstDifference(outline(input), outline(output))?.start).toBe(start);
});
