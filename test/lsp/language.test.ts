import { describe, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { fails, project } from "../cli/project.js";
import { labelsOf, startServer } from "./client.js";

const FILES = {
  "values.fex":
    'Value = %nat / %string / `on` / `off` / Block\nBlock = "{" Setting* "}"\n' +
    'Setting = Key "=" Value ";"\n#highlight("property") #token Key = [a-z]+\n#skip Space = %ws / %lineComment<"#">\n',
  "settings.fex": '#extends "./values.fex"\n{{ console.log("loaded") }}\nFile = Setting*\n',
};

const TEXT = '# one\r\n# two\r\na = "😀"; b = {\r\n  c = on;\r\n  d = 1;\r\n};\r\n';

describe("fex lsp --grammar", () => {
  test("serves the language of a grammar, whose code may print", async () => {
    const server = await startServer(FILES, ["--grammar", "settings.fex"]);
    server.open("a.conf", TEXT);
    await server.reports("a.conf", []);
    expect((await server.tokens("a.conf")).slice(0, 6)).toEqual([
      ...["# one:comment", "# two:comment", "a:property", "=:operator", '"😀":string', "b:property"],
    ]);
    const line = { start: { line: 3, character: 0 }, end: { line: 4, character: 0 } };
    expect(await server.tokens("a.conf", line)).toEqual(["c:property", "=:operator", "on:keyword"]);
    expect(await server.request("foldingRange", "a.conf")).toEqual([
      { startLine: 0, endLine: 1, kind: "comment" },
      { startLine: 2, endLine: 4 },
    ]);
    const [inner] = await server.request("selectionRange", "a.conf", {
      positions: [server.positionOf("a.conf", "= o‸n")],
    });
    expect([inner, inner.parent].map(({ range }) => server.show("a.conf", range))).toEqual(["3:6 on", "3:2 c = on;"]);

    server.edit("a.conf", '"😀";', '"😀"');
    server.edit("a.conf", "1;", "o;");
    await server.reports("a.conf", ['2:9 b: Expected ";" but "b" found.', expect.stringMatching(/^4:6 o: Expected /)]);
    const completions = await server.at("completion", "a.conf", "d = o‸");
    expect(labelsOf(completions)).toEqual(["off", "on"]);
    expect(server.show("a.conf", completions.items[0].textEdit.range)).toBe("4:6 o");

    // While a word is typed, Enter must not accept a sign, or the word once more.
    for (const piece of ["  d‸", "= on‸"])
      expect(labelsOf(await server.at("completion", "a.conf", piece, { context: { triggerKind: 1 } }))).toEqual([]);

    server.setText("a.conf", "a = 1; b = 2; c 3;\n".repeat(500));
    await expect.poll(() => server.diagnostics("a.conf")).toHaveLength(201);
    expect(server.diagnostics("a.conf").slice(-2)).toMatchObject([
      { range: { start: { line: 199 } }, message: expect.stringContaining('Expected "="') },
      { range: { start: { line: 200 } }, message: expect.stringContaining("more errors") },
    ]);

    expect(await server.connection.sendRequest("shutdown")).toBeNull();
    await server.connection.sendNotification("exit");
    expect([await server.running.closed, server.running.stderr]).toEqual([0, "loaded\n"]);
  });

  test("reloads when the grammar or its base changes, and keeps the last good one", async () => {
    const server = await startServer({ ...FILES, "settings.fex": "File = Setting*" }, ["--grammar", "settings.fex"]);
    const messages = () => server.received["window/showMessage"]?.map(({ message }) => message);
    server.open("a.conf", "a = yes;");
    await expect
      .poll(messages)
      .toEqual([expect.stringContaining('settings.fex:1:8: The rule "Setting" is not defined.')]);
    await server.reports("a.conf", []);

    server.write("settings.fex", FILES["settings.fex"]);
    await server.reports("a.conf", [expect.stringMatching(/^0:4 yes: Expected /)]);
    server.write("values.fex", FILES["values.fex"].replace("`on`", "`yes`"));
    await server.reports("a.conf", []);
    expect(server.received["workspace/semanticTokens/refresh"]).toHaveLength(2);

    server.write("values.fex", "Value = (");
    await expect.poll(messages).toHaveLength(2);
    expect(await server.tokens("a.conf")).toContain("yes:keyword");
  });

  test("marks what actions refuse, and outlives code that ends its thread or never returns", async () => {
    const grammar = `S = (n:%nat { return n < 10 ? n : error("Too large.") } / "x" &{ process.exit() } / "y" &{ for (;;); })|.., ","|`;
    const server = await startServer({ "a.fex": grammar }, ["--grammar", "a.fex"]);
    server.open("a.txt", "1,22");
    await server.reports("a.txt", ["0:2 22: Too large."]);
    server.write("a.fex", '{{ import "./late.js" }} S = "z"');
    await expect.poll(() => server.received["window/showMessage"]).toHaveLength(1);
    server.setText("a.txt", "x");
    await server.reports("a.txt", ["0:0 : The grammar's parser ended its thread."]);
    server.setText("a.txt", "1");
    await server.reports("a.txt", []);
    server.write("late.js", "");
    await server.reports("a.txt", ['0:0 1: Expected "z" but "1" found.']);
    server.write("a.fex", grammar);
    await server.reports("a.txt", []);

    server.setText("a.txt", "y");
    const cancellation = new CancellationTokenSource();
    const cancelled = server.request("foldingRange", "a.txt", {}, cancellation.token);
    cancellation.cancel();
    await expect(cancelled).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
    await server.connection.sendRequest("shutdown");
    await server.connection.sendNotification("exit");
    expect(await server.running.closed).toBe(0);
  });

  test("says that a grammar for bytes has no language to serve", async () => {
    const server = await startServer({ "a.fex": "#input bytes\nS = ." }, ["--grammar", "a.fex"]);
    server.open("a.txt", "a");
    await expect
      .poll(() => server.received["window/showMessage"])
      .toMatchObject([{ message: expect.stringMatching(/a\.fex:1:8: .* need text/) }]);
  });

  test("refuses a grammar that is not there", () => {
    expect(project().fex("lsp", "--stdio", "--grammar", "no.fex")).toEqual(fails(1, "Cannot read no.fex"));
  });
});
