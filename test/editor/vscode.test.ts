/** The extension's client, with mocks of the editor and of its language client. */
import { createRequire } from "node:module";
import { join, posix, win32 } from "node:path";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { findServer, type Search } from "../../editors/vscode/src/find-server.js";
import { withFiles, writeFiles } from "../support/folder.js";

const INSTALLED = "node_modules/fex-peg/bin/fex.js";

describe("the server is", () => {
  const finder = (path: typeof posix, home: string, PATH: string) => (search: Partial<Search>, files: string[]) =>
    findServer(
      { setting: "", root: undefined, folders: [], ...search },
      { path, home, env: { PATH }, isFile: (file) => files.includes(file) },
    );
  const onUnix = finder(posix, "/home/me", ":.:/bin:/usr/bin");
  const onWindows = finder(win32, "C:\\me", 'C:\\Windows;"C:\\Program Files\\npm"');

  test("the nearest installed package, and else the command on the PATH", () => {
    const files = [`/repo/packages/a/${INSTALLED}`, `/repo/${INSTALLED}`, "/usr/bin/fex"];
    const found = ["/repo/packages/a/src", "/repo/packages/b", "/other"].map((at) => onUnix({ folders: [at] }, files));
    expect(found).toEqual(files);
  });

  test("never in a folder that the PATH names by a relative path", () => {
    expect(onUnix({}, ["fex"])).toBeUndefined();
  });

  test.each([
    ["/opt/fex", "/opt/fex"],
    ["tools/fex.js", "/repo/tools/fex.js"],
    ["~/fex", "/home/me/fex"],
    ["fex-next", "/bin/fex-next"],
  ])("what the setting %s names, or nothing", (setting, file) => {
    const search = { setting, root: "/repo", folders: ["/repo"] };
    expect(onUnix(search, [`/repo/${INSTALLED}`, file])).toBe(file);
    expect(onUnix(search, [`/repo/${INSTALLED}`])).toBeUndefined();
  });

  test("a file that Windows can run", () => {
    const command = "C:\\Program Files\\npm\\fex";
    const installed = win32.join("D:\\repo", INSTALLED);
    const files = [command, `${command}.cmd`, installed];
    expect(onWindows({}, files)).toBe(`${command}.cmd`);
    expect(onWindows({ setting: command }, files)).toBe(`${command}.cmd`);
    expect(onWindows({ folders: ["D:\\repo\\src"] }, files)).toBe(installed);
  });
});

const BUNDLE = buildSync({
  entryPoints: ["editors/vscode/src/extension.ts"],
  bundle: true,
  packages: "external",
  platform: "node",
  write: false,
}).outputFiles[0]!.text;

type Listener = (event?: unknown) => unknown;

/** The extension in a window on the folder `project`. */
function editorIn(folder: string) {
  const root = join(folder, "project");
  const listeners: Record<string, Listener> = {};
  const on = (name: string) => (listener: Listener) => (listeners[name] = listener);
  const state = { setting: "", fails: false, hangs: false, running: [] as unknown[], starts: 0 };

  const workspace = {
    isTrusted: true,
    textDocuments: [] as object[],
    workspaceFolders: [{ uri: { scheme: "file", fsPath: root } }],
    getWorkspaceFolder: ({ fsPath }: { fsPath: string }) => fsPath.startsWith(root),
    getConfiguration: () => ({ get: () => state.setting }),
    onDidGrantWorkspaceTrust: on("trust"),
    onDidOpenTextDocument: on("open"),
    onDidChangeConfiguration: on("configure"),
  };
  const warn = vi.fn<(message: string) => Promise<string | undefined>>();
  const vscode = {
    workspace,
    window: { createOutputChannel: () => ({ info() {}, warn() {}, error() {} }), showWarningMessage: warn },
    commands: {
      registerCommand: (name: string, run: Listener) => on(name)(run),
      executeCommand: (name: string) => listeners[name]!(),
    },
    languages: {
      match: (selector: { language: string }[], { languageId }: { languageId: string }) =>
        selector.filter(({ language }) => language === languageId).length,
    },
  };

  class LanguageClient {
    options: unknown;
    constructor(_id: string, _name: string, options: unknown) {
      this.options = options;
    }
    async start() {
      state.starts++;
      if (state.hangs) await new Promise(() => {});
      if (state.fails) throw new Error("The connection was closed.");
      state.running.push(this.options);
    }
    async dispose() {
      if (!state.running.includes(this.options)) throw new Error("The client is not running.");
      state.running = state.running.filter((options) => options !== this.options);
    }
  }

  const mocks: Record<string, unknown> = {
    vscode,
    "vscode-languageclient/node": { LanguageClient, TransportKind: { stdio: "stdio" } },
  };
  const module = { exports: {} as { activate(context: object): Promise<void>; deactivate(): Promise<void> } };
  const require = (name: string) => mocks[name] ?? createRequire(import.meta.url)(name);
  compileFunction(BUNDLE, ["module", "require", "process"])(module, require, { env: {} });

  return Object.assign(state, {
    workspace,
    warn,
    activate: () => module.exports.activate({ subscriptions: [] }),
    deactivate: module.exports.deactivate,
    restart: () => listeners["fex.restartServer"]!(),
    install: (at: string) => writeFiles(folder, [{ name: join(at, INSTALLED), text: "" }]),
    installed: (at: string) => ({ module: join(folder, at, INSTALLED), args: ["lsp"], transport: "stdio" }),
    open(file: string, languageId = "fex") {
      const document = { languageId, uri: { scheme: "file", fsPath: join(folder, file) } };
      workspace.textDocuments.push(document);
      return listeners["open"]?.(document);
    },
    trust() {
      workspace.isTrusted = true;
      return listeners["trust"]!();
    },
    configure(setting: string) {
      state.setting = setting;
      return listeners["configure"]!({ affectsConfiguration: (name: string) => name === "fex.path" });
    },
  });
}

function withEditor(title: string, use: (editor: ReturnType<typeof editorIn>) => Promise<void>) {
  const files = ["project/tools/fex", "project/my tools/fex.cmd"].map((name) => ({ name, text: "" }));
  test(title, () => withFiles(files, (folder) => use(editorIn(folder))));
}

describe("the extension", () => {
  withEditor("starts one server, with the first grammar, and stops it", async (editor) => {
    editor.install("project");
    await editor.activate();
    await editor.open("project/a.ts", "typescript");
    expect(editor.running).toEqual([]);
    await Promise.all([editor.open("project/a.pegjs", "peggy"), editor.open("project/b.fex")]);
    expect(editor.running).toEqual([editor.installed("project")]);
    await editor.deactivate();
    expect(editor.running).toEqual([]);
  });

  withEditor("says once what to install, and looks again for each grammar", async (editor) => {
    editor.install("project/b");
    editor.open("project/a/a.fex");
    await editor.activate();
    await editor.open("project/a/b.fex");
    expect(editor.warn.mock.calls.map(([message]) => message)).toEqual([
      expect.stringContaining("Install the package"),
    ]);
    await editor.open("project/b/src/c.fex");
    expect(editor.running).toEqual([editor.installed("project/b")]);
  });

  withEditor("tries again from its warning", async (editor) => {
    editor.warn.mockImplementationOnce(async () => (editor.install("project"), "Try Again"));
    editor.open("project/a.fex");
    await editor.activate();
    await expect.poll(() => editor.running).toEqual([editor.installed("project")]);
  });

  withEditor("runs nothing until the workspace is trusted", async (editor) => {
    editor.install("project");
    editor.workspace.isTrusted = false;
    editor.open("project/a.fex");
    await editor.activate();
    await editor.restart();
    await editor.configure("tools/fex");
    expect(editor.starts).toBe(0);
    expect(editor.warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("trust"));
    await editor.trust();
    expect(editor.running).toHaveLength(1);
  });

  withEditor("runs no package from beside a file outside the workspace", async (editor) => {
    editor.install("downloads");
    editor.install("project");
    editor.open("downloads/a.fex");
    await editor.activate();
    expect(editor.running).toEqual([editor.installed("project")]);
  });

  withEditor("follows the setting", async (editor) => {
    editor.open("project/a.fex");
    await editor.activate();
    await editor.configure("tools/fex");
    expect(editor.running).toEqual([
      { command: expect.stringMatching(/tools.fex$/), args: ["lsp"], transport: "stdio" },
    ]);
    await editor.configure("my tools/fex.cmd");
    expect(editor.running).toMatchObject([{ command: expect.stringMatching(/^".*"$/), options: { shell: true } }]);
    await editor.configure("tools");
    expect(editor.running).toEqual([]);
    expect(editor.warn.mock.lastCall![0]).toContain('fex.path names "tools"');
  });

  withEditor("names a server that does not start, and restarts it only when told to", async (editor) => {
    editor.install("project");
    editor.fails = true;
    await editor.activate();
    await editor.open("project/a.fex");
    await editor.open("project/b.fex");
    expect(editor.starts).toBe(1);
    expect(editor.warn.mock.lastCall![0]).toContain('fex.js lsp" did not start');
    editor.fails = false;
    await Promise.all([editor.restart(), editor.restart()]);
    expect([editor.starts, editor.running.length]).toEqual([3, 1]);
  });

  withEditor("restarts a server that never answers", async (editor) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    editor.install("project");
    editor.hangs = true;
    editor.open("project/a.fex");
    await Promise.all([editor.activate(), vi.runAllTimersAsync()]);
    editor.hangs = false;
    await editor.restart();
    expect([editor.starts, editor.running.length]).toEqual([2, 1]);
  });
});
