import { statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { commands, languages, type LogOutputChannel, type TextDocument, window, workspace } from "vscode";
import { Client, SELECTOR } from "./client.js";
import { findServer, type Search, type System } from "./find-server.js";

export const RESTART = "fex.restartServer";

/** How long a restart waits for a server that is still starting. One that never answers must not hold it up for good. */
const START_WAIT_MS = 5000;

const SYSTEM: System = {
  path,
  env: process.env,
  home: homedir(),
  isFile(file) {
    try {
      return statSync(file).isFile();
    } catch {
      return false;
    }
  },
};

export const isGrammar = (document: TextDocument): boolean => languages.match(SELECTOR, document) > 0;

/** The one language server of a window. */
export class Server {
  readonly #log: LogOutputChannel;
  #client: Client | undefined;
  #hasWarned = false;
  /** Starts and stops wait for each other, so that two servers never run at once. */
  #queue = Promise.resolve();

  constructor(log: LogOutputChannel) {
    this.#log = log;
  }

  /** Starts it if a grammar is open, unless it has been started. */
  start(): Promise<void> {
    return this.#enqueue(() => this.#start());
  }

  /** Looks for the program afresh. */
  restart(): Promise<void> {
    return this.#enqueue(async () => {
      await this.#stop();
      this.#hasWarned = false;
      await this.#start();
    });
  }

  stop(): Promise<void> {
    return this.#enqueue(() => this.#stop());
  }

  #enqueue(step: () => Promise<void>): Promise<void> {
    return (this.#queue = this.#queue.then(step).catch((error: unknown) => this.#log.error(String(error))));
  }

  async #start(): Promise<void> {
    const grammars = openGrammars();
    if (this.#client || !workspace.isTrusted || grammars.length === 0) return;

    const search = searchFor(grammars);
    const program = findServer(search, SYSTEM);
    if (program === undefined) {
      if (!this.#hasWarned) void warn(notFound(search));
      this.#hasWarned = true;
      return;
    }

    this.#log.info(`Starting ${program}`);
    const client = (this.#client = new Client(program, this.#log));
    const started = client.start().catch(() => {
      if (client === this.#client) void warn(notStarted(program));
    });
    await Promise.race([started, new Promise((resolve) => setTimeout(resolve, START_WAIT_MS).unref())]);
  }

  async #stop(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    // This throws if the server has crashed or hangs. The client then ends the process, and a new one can start.
    await client?.dispose().catch((error: unknown) => this.#log.warn(String(error)));
  }
}

/** The one in the active editor comes first. */
function openGrammars(): TextDocument[] {
  const active = window.activeTextEditor?.document;
  return [...(active ? [active] : []), ...workspace.textDocuments].filter(isGrammar);
}

function searchFor(grammars: TextDocument[]): Search {
  const roots = (workspace.workspaceFolders ?? [])
    .filter(({ uri }) => uri.scheme === "file")
    .map(({ uri }) => uri.fsPath);
  // Trust covers the workspace, not what lies beside a file from elsewhere.
  const inside = grammars.filter(({ uri }) => uri.scheme === "file" && workspace.getWorkspaceFolder(uri));
  return {
    setting: workspace.getConfiguration("fex").get<string | null>("path")?.trim() ?? "",
    root: roots[0],
    folders: [...inside.map(({ uri }) => path.dirname(uri.fsPath)), ...roots],
  };
}

function notFound({ setting }: Search): string {
  return setting
    ? `The setting fex.path names "${setting}", which was not found. Correct it or clear it.`
    : "fex was not found. Install the package fex-peg in this project, put fex on the PATH, or set fex.path.";
}

function notStarted(program: string): string {
  return `"${program} lsp" did not start. See the output channel fex, then update fex-peg or set fex.path.`;
}

async function warn(problem: string): Promise<void> {
  const message = `${problem} Until then, grammars are only highlighted.`;
  const choice = await window.showWarningMessage(message, "Try Again", "Open Settings");
  if (choice === "Try Again") await commands.executeCommand(RESTART);
  if (choice === "Open Settings") await commands.executeCommand("workbench.action.openSettings", "fex.path");
}
