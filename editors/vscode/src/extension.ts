import { commands, type ExtensionContext, window, workspace } from "vscode";
import { isGrammar, RESTART, Server } from "./server.js";

let server: Server | undefined;

export function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("fex", { log: true });
  server = new Server(log);
  subscriptions.push(
    log,
    commands.registerCommand(RESTART, restart),
    workspace.onDidGrantWorkspaceTrust(() => server?.start()),
    // A grammar in another package of a monorepo may have a server beside it, where the first had none.
    workspace.onDidOpenTextDocument((document) => isGrammar(document) && server?.start()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("fex.path") && server?.restart()),
  );
  return server.start();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function restart(): Promise<void> {
  if (workspace.isTrusted) await server?.restart();
  else void window.showWarningMessage("The language server of fex starts once you trust this workspace.");
}
