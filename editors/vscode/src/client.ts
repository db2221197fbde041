import type { LogOutputChannel } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";

/** The documents that the server handles. */
export const SELECTOR = ["fex", "peggy"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

export function createClient(program: string, outputChannel: LogOutputChannel): LanguageClient {
  return new LanguageClient("fex", "fex", serverOptions(program), { documentSelector: SELECTOR, outputChannel });
}

function serverOptions(program: string): ServerOptions {
  // The transport adds "--stdio".
  const call = { args: ["lsp"], transport: TransportKind.stdio };
  // A script runs in the editor's own Node, so none has to be on the PATH.
  if (/\.[cm]?js$/i.test(program)) return { module: program, ...call };
  // Node starts a batch file only through a shell.
  if (/\.(cmd|bat)$/i.test(program)) return { command: `"${program}"`, options: { shell: true }, ...call };
  return { command: program, ...call };
}
