import type { EncodingFlag } from "../flags.js";
import { readSource } from "../read.js";
import { printAside } from "../terminal.js";

export interface LspFlags extends EncodingFlag {
  grammar?: string;
}

export async function lsp({ grammar, encoding }: LspFlags): Promise<void> {
  // A grammar with errors may yet be mended, but a wrong path is a mistake in the editor's settings.
  if (grammar !== undefined) readSource(grammar, encoding);
  if (process.stdin.isTTY) printAside("This server is for an editor to start. It is waiting for one; Ctrl+C ends it.");
  if (grammar === undefined) (await import("../../lsp/grammars/server.js")).serveGrammars(encoding);
  else (await import("../../lsp/language/server.js")).serveLanguage({ grammar, encoding });
}
