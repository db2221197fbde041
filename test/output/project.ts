import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { compile, GrammarError, type CompileOptions, type Diagnostic } from "../../src/node/index.js";
import { tscIn } from "../support/typescript.js";

const TSC_FLAGS = ["--strict", "--module", "nodenext", "--lib", "es2022", "--skipDefaultLibCheck"];

/** A folder of files that lasts for one test. */
export function project(files: Record<string, string | Uint8Array>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "fex-")));
  onTestFinished(() => rmSync(root, { recursive: true }));

  const path = (name: string) => join(root, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  const node = (...args: string[]) => {
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    return (stdout + stderr).trim();
  };
  const tsc = (...args: string[]) => tscIn(root, [...TSC_FLAGS, ...args]);

  /** Compiles a grammar, and writes all that comes of it. */
  const build = async (grammar: string, output: string, options: CompileOptions = {}) => {
    const { runtime } = options;
    const paths = { filename: path(grammar), output: path(output), runtime: runtime && path(runtime) };
    const result = await compile(read(grammar), { ...options, ...paths });
    const declarationsOf = (name: string) => name.replace(/\.([cm]?)js$/, ".d.$1ts");
    const map = result.map && Buffer.from(JSON.stringify(result.map)).toString("base64");
    write(output, result.code + (map ? `//# sourceMappingURL=data:application/json;base64,${map}\n` : ""));
    if (result.declarations) write(declarationsOf(output), result.declarations);
    if (result.runtime) write(runtime!, result.runtime);
    if (result.runtimeDeclarations) write(declarationsOf(runtime!), result.runtimeDeclarations);
    return result;
  };

  for (const [name, content] of Object.entries({ "package.json": '{ "type": "module" }', ...files }))
    write(name, content);
  return { root, path, read, write, node, tsc, build };
}

export function brief({ code, location: { source, start } }: Diagnostic) {
  return `${code} ${String(source).split(/[\\/]/).at(-1)}:${start.line}:${start.column}`;
}

export async function diagnosticsOf(attempt: Promise<unknown>) {
  const outcome = await attempt.catch((error: unknown) => error);
  if (outcome instanceof GrammarError) return outcome.diagnostics;
  throw new Error("Expected a GrammarError.", { cause: outcome });
}
