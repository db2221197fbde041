import { basename } from "node:path";
import type { SourceMap } from "../../../codegen/assembly/source-map.js";
import type { CompileResult } from "../../../core/compile.js";
import { startJob } from "../../../core/job.js";
import { compileJob } from "../../compile.js";
import { declarationsPath, isForeign, leftAlone } from "../../declaration-files.js";
import { statOf } from "../../files.js";
import { nodeHost } from "../../host.js";
import { attempt, Failure, report } from "../failure.js";
import { companionBase, planBuild, type BuildFlags, type Job } from "../plan.js";
import { readBytes, readSource } from "../read.js";
import { runtimeExtensionFor } from "../runtime-extension.js";
import { printAside, printDiagnostics, printProblem, write } from "../terminal.js";
import { watch } from "../watch.js";
import { refuseToOverwrite, replaceFiles } from "../write.js";

export async function build(grammars: string[], flags: BuildFlags): Promise<void> {
  const jobs = planBuild(grammars, flags);
  if (flags.watch) {
    printAside("Watching for changes. Ctrl+C stops.");
    await watch(jobs.map((job) => (dependOn) => buildOne(job, flags, dependOn).catch(report)));
  }
  for (const job of jobs) await attempt(() => buildOne(job, flags, () => {}));
}

async function buildOne(job: Job, flags: BuildFlags, dependOn: (path: string) => void): Promise<void> {
  dependOn(job.grammar);
  const { text } = readSource(job.grammar, flags.encoding);
  const options = { ...job.options, runtimeExtension: await runtimeExtensionFor(job.options) };
  const result = await compileJob(startJob(nodeHost(flags.encoding), text, options, { onImport: dependOn }));
  printDiagnostics(result.diagnostics);

  const outputs = outputsOf(job, result);
  for (const path of outputs.keys()) refuseToOverwrite(result.files, path);
  if (flags.check) return requireFresh(job, outputs);
  replaceFiles(outputs);
  if (job.output === null) await write(withMapComment(result, null));
  else if (flags.watch || process.stderr.isTTY) printAside(`Built ${job.output}`);
}

function outputsOf({ output, options: { runtime } }: Job, result: CompileResult): Map<string, string> {
  const outputs = new Map<string, string>();
  const add = (path: string, text: string | undefined): unknown => text !== undefined && outputs.set(path, text);
  const addDeclarations = (code: string, text: string | undefined): void => {
    if (text === undefined) return;
    const path = declarationsPath(companionBase(code));
    if (isForeign(path)) printProblem(`warning: ${leftAlone(path)} With --no-dts, it writes none.`);
    else add(path, text);
  };
  if (runtime !== undefined) {
    add(runtime, result.runtime);
    addDeclarations(runtime, result.runtimeDeclarations);
  }
  if (output !== null) {
    add(`${companionBase(output)}.map`, result.map && `${mapText(result.map)}\n`);
    addDeclarations(output, result.declarations);
    add(output, withMapComment(result, companionBase(output)));
  }
  return outputs;
}

/** Whoever reads a map from a file takes its sources for URLs. */
function mapText(map: SourceMap): string {
  return JSON.stringify({ ...map, sources: map.sources.map((path) => path.replace(/[%#?]/g, encodeURIComponent)) });
}

/** Code that is printed has no file beside it, so it holds its own map. */
function withMapComment({ code, map }: CompileResult, output: string | null): string {
  if (!map) return code;
  const url = output
    ? encodeURIComponent(`${basename(output)}.map`)
    : `data:application/json;base64,${Buffer.from(mapText(map)).toString("base64")}`;
  return `${code.trimEnd()}\n//# sourceMappingURL=${url}\n`;
}

function requireFresh({ grammar }: Job, outputs: ReadonlyMap<string, string>): void {
  // Git may have changed the line ends on checkout.
  const plain = (text: string): string => text.replaceAll("\r\n", "\n");
  const faults = [...outputs].flatMap(([path, text]) => {
    if (!statOf(path)) return `${path} is missing`;
    return plain(readBytes(path).toString()) === plain(text) ? [] : `${path} is out of date`;
  });
  if (faults.length > 0) throw new Failure(`${faults.join(", ")}. Build ${grammar} again, without --check.`);
}
