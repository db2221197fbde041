import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { project } from "../cli/project.js";

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
  workspace: { semanticTokens: { refreshSupport: true } },
};

/** Runs the real command in a folder with these files, and talks to it over standard input and output. */
export async function startServer(files: Record<string, string>, flags: string[] = [], capabilities = CAPABILITIES) {
  const folder = project(files);
  const running = folder.start("lsp", "--stdio", ...flags);
  const connection = createMessageConnection(running.child.stdout, running.child.stdin);
  const uriOf = (name: string) => (name.includes(":") ? name : pathToFileURL(folder.path(name)).href);
  const documents = new Map<string, TextDocument>();
  const published = new Map();
  /** All that the server has sent, by method. */
  const received: Record<string, unknown[]> = {};
  const receive = (method, params) => {
    (received[method] ??= []).push(params);
    if (method === "textDocument/publishDiagnostics") published.set(params.uri, params);
    return null;
  };
  connection.onNotification(receive);
  connection.onRequest(receive);
  connection.listen();
  const initialized = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: uriOf("."),
    capabilities,
  });
  await connection.sendNotification("initialized", {});

  const nameOf = (uri: string) =>
    documents.has(uri) && !uri.startsWith("file:") ? uri : decodeURI(uri.slice(uriOf(".").length + 1));
  const documentOf = (name: string) => documents.get(uriOf(name)) ?? TextDocument.create("", "", 0, folder.read(name));
  /** The place of `‸` in a piece of the text, or of the piece's start. */
  const positionOf = (name: string, piece: string) => {
    const found = documentOf(name).getText().indexOf(piece.replace("‸", ""));
    expect(found, piece).not.toBe(-1);
    return documentOf(name).positionAt(found + Math.max(0, piece.indexOf("‸")));
  };
  const change = (name: string, contentChanges) => {
    const document = documentOf(name);
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    void connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
  };
  const request = (method: string, name: string, params = {}, ...token) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params }, ...token);
  /** As `line:column text`, from 0 as in the protocol. */
  const show = (name: string, range) =>
    `${range.start.line}:${range.start.character} ${documentOf(name).getText(range)}`;
  const diagnostics = (name: string) => {
    const { version, diagnostics } = published.get(uriOf(name)) ?? {};
    return version === documents.get(uriOf(name))?.version ? diagnostics : undefined;
  };

  return {
    ...folder,
    running,
    connection,
    received,
    capabilities: initialized.capabilities,
    uriOf,
    positionOf,
    show,
    diagnostics,
    request,
    open(name: string, text = folder.read(name), languageId = "fex") {
      const uri = uriOf(name);
      documents.set(uri, TextDocument.create(uri, languageId, 1, text));
      void connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    },
    close(name: string) {
      documents.delete(uriOf(name));
      void connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    /** Types over a piece of the text. */
    edit(name: string, piece: string, text: string) {
      change(name, [{ range: { start: positionOf(name, piece), end: positionOf(name, `${piece}‸`) }, text }]);
    },
    setText: (name: string, text: string) => change(name, [{ text }]),
    at: (method: string, name: string, piece: string, params = {}) =>
      request(method, name, { position: positionOf(name, piece), ...params }),
    /** Waits until the diagnostics of the present text are these, each as `line:column text: code or message`. */
    reports: (name: string, expected: unknown[]) =>
      expect
        .poll(() => diagnostics(name)?.map(({ range, code, message }) => `${show(name, range)}: ${code ?? message}`), {
          interval: 10,
        })
        .toEqual(expected),
    places: (locations) => locations.map(({ uri, range }) => `${nameOf(uri)} ${show(nameOf(uri), range)}`),
    /** The text of each file after a workspace edit. */
    applied: ({ changes }) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [
          nameOf(uri),
          TextDocument.applyEdits(documentOf(nameOf(uri)), edits),
        ]),
      ),
    /** Each as `text:type`. */
    async tokens(name: string, range?) {
      const { data } = await request(range ? "semanticTokens/range" : "semanticTokens/full", name, { range });
      const { tokenTypes } = initialized.capabilities.semanticTokensProvider.legend;
      const tokens: string[] = [];
      for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
        [line, character] = [line + data[at], (data[at] ? 0 : character) + data[at + 1]];
        const text = documentOf(name).getText({
          start: { line, character },
          end: { line, character: character + data[at + 2] },
        });
        tokens.push(`${text}:${tokenTypes[data[at + 3]]}`);
      }
      return tokens;
    },
  };
}

export const labelsOf = (result) => (result.items ?? result).map(({ label }) => label);
