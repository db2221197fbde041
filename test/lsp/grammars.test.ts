import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from "vscode-languageserver";
import { labelsOf, startServer } from "./client.js";

const FILES = {
  "lib.fex": "// A whole number, such as <b>1</b>.\nNum = %nat\nWord = %ident\n",
  "base.fex": 'import { Num } from "./lib.fex"\nList = Item|.., ","|\nItem = Num\n',
  "dialects/more.fex": '#extends "../base.fex"\n#override Item = %super / "-" @Num\n',
  "alias.fex": 'import { Num as Count } from "./lib.fex"\nimport * as lib from "./lib.fex"\nS = Count lib.Num\n',
};

describe("fex lsp", () => {
  test("follows edits in UTF-16 columns and CRLF lines, and ends when told to", async () => {
    const server = await startServer({});
    server.open("a.fex", '\uFEFFS = "😀" Nmber\r\n// 😀\r\nNumber = "😀" | "b"\r\n');
    await server.reports("a.fex", ["0:10 Nmber: undefined-rule", "2:14 |: syntax"]);

    for (const piece of ["Nmber", "|"]) {
      const start = server.positionOf("a.fex", piece);
      const [fix] = await server.request("codeAction", "a.fex", { range: { start, end: start }, context: {} });
      server.setText("a.fex", server.applied(fix.edit)["a.fex"]);
    }
    await server.reports("a.fex", []);
    server.edit("a.fex", '"b"', '"😀b"');
    await server.reports("a.fex", ['2:16 "😀b": unreachable']);
    const [{ severity, relatedInformation }] = server.diagnostics("a.fex");
    expect([severity, ...server.places([relatedInformation[0].location])]).toEqual([2, 'a.fex 2:9 "😀"']);
    expect(server.places(await server.at("definition", "a.fex", "Num‸ber\r"))).toEqual(["a.fex 2:0 Number"]);

    server.close("a.fex");
    await expect.poll(() => server.diagnostics("a.fex")).toEqual([]);
    expect(await server.request("foldingRange", "a.fex")).toBeNull();
    await expect(server.request("unheardOf", "a.fex")).rejects.toMatchObject({ code: ErrorCodes.MethodNotFound });
    expect(await server.connection.sendRequest("shutdown")).toBeNull();
    await expect(server.request("foldingRange", "a.fex")).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
    await server.connection.sendNotification("exit");
    expect([await server.running.closed, server.running.stderr]).toEqual([0, ""]);
  });

  test("reads unsaved buffers, and the disk when they are closed or a file changes", async () => {
    const server = await startServer(FILES);
    server.open("base.fex");
    await server.reports("base.fex", []);
    server.open("lib.fex", "Number = %nat\n");
    await server.reports("base.fex", ["0:9 Num: undefined-rule"]);
    server.close("lib.fex");
    await server.reports("base.fex", []);

    server.write("lib.fex", "Num = Digits\n");
    await server.reports("lib.fex", ["0:6 Digits: undefined-rule"]);
    rmSync(server.path("lib.fex"));
    await server.reports("base.fex", ['0:20 "./lib.fex": import']);
    expect(server.diagnostics("lib.fex")).toEqual([]);
    server.open("lib.fex", "Num = %nat\n");
    await server.reports("base.fex", []);

    server.open("untitled:One", 'S = a:"a" { return a as "}" }', "peggy");
    await server.reports("untitled:One", ['0:26 ": syntax']);
    server.running.child.stdin.end();
    expect(await server.running.closed).toBe(1);
  });

  test("finds and renames a rule across imports and bases, also in files that are not open", async () => {
    const server = await startServer(FILES);
    server.open("base.fex");
    server.open("dialects/more.fex");
    const definition = async (name, piece) => server.places(await server.at("definition", name, piece));
    expect(await definition("dialects/more.fex", "@‸Num")).toEqual(["lib.fex 1:0 Num"]);
    expect(await definition("dialects/more.fex", "%‸super")).toEqual(["base.fex 2:0 Item"]);
    expect(await definition("dialects/more.fex", "../‸base")).toEqual(["base.fex 0:0 "]);

    const references = await server.at("references", "base.fex", "Item =", { context: { includeDeclaration: true } });
    expect(server.places(references)).toEqual([
      "base.fex 1:7 Item",
      "base.fex 2:0 Item",
      "dialects/more.fex 1:10 Item",
    ]);
    expect(await server.at("documentHighlight", "base.fex", "= ‸Num")).toHaveLength(2);

    expect(await server.at("prepareRename", "base.fex", "= N‸um")).toMatchObject({ placeholder: "Num" });
    const renamed = server.applied(await server.at("rename", "base.fex", "= ‸Num", { newName: "Nat" }));
    expect(renamed).toEqual(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, text.replaceAll("Num", "Nat")])),
    );
    await expect(server.at("rename", "base.fex", "= ‸Num", { newName: "Word" })).rejects.toThrow("already in use");

    const { contents } = await server.at("hover", "base.fex", "= ‸Num");
    expect(contents.value).toBe("```typescript\nNum -> number\n```\n\nA whole number, such as \\<b\\>1\\</b\\>.");
  });

  test("gives the outline, folds, tokens, selections and formatting", async () => {
    const server = await startServer({}, [], {});
    server.open("a.fex", '/* a\r\n b */\r\nS   = x:T\r\n  / "b"\r\n#token T = [a-z] { return 1 }\r\n');
    const symbols = await server.request("documentSymbol", "a.fex");
    expect(symbols.map(({ name, location }) => [name, location.range.end.line])).toEqual([
      ["S", 3],
      ["T", 4],
    ]);
    expect(await server.request("foldingRange", "a.fex")).toEqual([
      { startLine: 0, endLine: 1, kind: "comment" },
      { startLine: 2, endLine: 3 },
    ]);
    expect((await server.tokens("a.fex")).filter((each) => !each.endsWith("operator"))).toEqual([
      ...["/* a:comment", " b */:comment", "S:function", "x:variable", "T:function", '"b":string', "#token:decorator"],
      ...["T:function", "[a-z]:regexp", "return:keyword", "1:number"],
    ]);
    const [selection] = await server.request("selectionRange", "a.fex", {
      positions: [server.positionOf("a.fex", "x:‸T")],
    });
    expect([selection, selection.parent].map(({ range }) => server.show("a.fex", range))).toEqual(["2:8 T", "2:6 x:T"]);

    const format = () => server.request("formatting", "a.fex", { options: { tabSize: 2, insertSpaces: true } });
    const { "a.fex": formatted } = server.applied({ changes: { [server.uriOf("a.fex")]: await format() } });
    expect(formatted).toMatch(/^\/\* a\r\n b \*\/\r\nS\s+= x:T/);
    expect(formatted).not.toContain("S   =");
    server.setText("a.fex", formatted);
    expect(await format()).toEqual([]);
    server.setText("a.fex", 'S   = "a" | "b"');
    expect(await format()).toBeNull();
  });

  test("knows the types of code in a grammar with errors elsewhere, and never runs it", async () => {
    const server = await startServer({
      "tsconfig.json": '{ "compilerOptions": { "strict": true, "lib": ["es5"], "types": [] } }',
      "util.ts": "/** Twice as much. */\nexport const double = (n: number) => n * 2;\n",
      "a.fex": `{{
import { double } from "./util.js";
declare const require: (name: string) => { writeFileSync(path: string, text: string): void };
require("node:fs").writeFileSync("ran", "");
}}
S = pair:Pair rest:Broken { return [pair.value, rest.anything] }
Pair = key:%ident n:%nat { return { key, value: double(n) } }
Broken = "a" | "b"
`,
    });
    server.open("a.fex");
    // TypeScript is still loading, so this is cancelled before it has an answer.
    const cancellation = new CancellationTokenSource();
    const position = server.positionOf("a.fex", "‸Pair rest");
    const cancelled = server.request("hover", "a.fex", { position }, cancellation.token);
    cancellation.cancel();
    await expect(cancelled).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });

    const hover = async (piece) => (await server.at("hover", "a.fex", piece)).contents.value;
    expect(await hover("‸Pair rest")).toContain("Pair -> { key: string; value: number; }");
    expect(await hover("[‸pair")).toMatch(/pair: .*value: number/);
    expect(await hover(": ‸double")).toMatch(/\(n: number\): number[^]*Twice as much\./);
    expect(server.places(await server.at("definition", "a.fex", ": ‸double"))).toEqual(["util.ts 1:13 double"]);
    await server.reports("a.fex", ["7:13 |: syntax"]);

    server.edit("a.fex", "double(n)", "double(key)");
    await server.reports("a.fex", ["7:13 |: syntax", "6:55 key: type"]);
    server.edit("a.fex", "S = ", "\nS = ");
    await expect.poll(() => server.diagnostics("a.fex")).toBeDefined();
    expect(server.diagnostics("a.fex").map(({ range }) => range.start.line)).toEqual([8, 7]);
    server.write("util.ts", "export const double = (n: string) => n + n;\n");
    await server.reports("a.fex", ["8:13 |: syntax"]);

    const offered = async (piece) => labelsOf(await server.at("completion", "a.fex", piece));
    server.edit("a.fex", "[pair.value, rest.anything] }", "pair. }");
    expect(await offered("pair.‸")).toEqual(["key", "value"]);
    server.edit("a.fex", "pair. }", "pair.key.");
    expect(await offered("pair.key.‸")).toContain("toUpperCase");
    const variables = await offered("return ‸pair");
    expect(variables).toEqual(expect.arrayContaining(["pair", "rest", "text", "double", "Math"]));
    expect(variables.filter((name) => /\$|^(key|valueOrThrow|StartRules)$/.test(name))).toEqual([]);

    for (const [text, member] of [
      ['S = (x:%ident { return x. }\n  / y: / "b"', "toUpperCase"],
      ["S = .\nUnused<Item> = x:%nat Item { return x. }", "toFixed"],
      ["{{ const x = { k: 1 }; x.", "k"],
    ]) {
      server.setText("a.fex", text);
      expect(await offered("x.‸"), text).toContain(member);
    }
    server.setText(
      "a.fex",
      "#state { depth: 0 }\nS = n:%nat { setState({  }); n.no }\nT<Tag> = m:%nat { return Tag.length + m }",
    );
    expect(await offered("setState({ ‸")).toContain("depth");
    expect(await hover("+ ‸m")).toContain("m: number");
    await server.reports("a.fex", ["2:0 T: unused-rule", "1:31 no: type"]);

    server.open("b.peggy", 'S = word:$[a-z]+ { return word.nothing }\nT = "1" { let a; let a }');
    await server.reports("b.peggy", ["1:0 T: unused-rule"]);
    expect(labelsOf(await server.at("completion", "b.peggy", "word.‸"))).toContain("toUpperCase");
    server.edit("b.peggy", "nothing }\nT = ", "nothing } / ");
    await server.reports("b.peggy", [expect.stringContaining(": syntax")]);
    expect(existsSync(server.path("ran"))).toBe(false);
    expect(server.received["window/logMessage"]).toBeUndefined();
  });
});
