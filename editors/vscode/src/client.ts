import type { LogOutputChannel } from "vscode";
import {
  CloseAction,
  type ErrorHandler,
  LanguageClient,
  type ServerOptions,
  TransportKind,
} from "vscode-languageclient/node";

/** The documents that the server handles. */
export const SELECTOR = ["fex", "peggy"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/**
 * A client that leaves it to its caller to report a server that never starts. The library would try five times, and hide
 * the caller's message behind several of its own.
 */
export class Client extends LanguageClient {
  constructor(program: string, outputChannel: LogOutputChannel) {
    super("fex", "fex", serverOptions(program), {
      documentSelector: SELECTOR,
      outputChannel,
      initializationFailedHandler: () => false,
    });
  }

  override error(message: string, data?: unknown, notify?: boolean | "force"): void {
    super.error(message, data, this.initializeResult ? notify : false);
  }

  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: usual.error.bind(usual),
      closed: () => (this.initializeResult ? usual.closed() : { action: CloseAction.DoNotRestart }),
    };
  }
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
