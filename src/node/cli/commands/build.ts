import { basename } from "node:path";
import type { SourceMap } from "../../../codegen/assembly/source-map.js";
import type { CompileResult } from "../../../core/compile.js";
import { startJob } from "../../../core/job.js";
import { compileJob } from "../../compile.js";
import { nodeHost } from "../../host.js";
import { attempt, Failure, report } from "../failure.js";
import { declarationsPath, planBuild, type BuildFlags, type Job } from "../plan.js";
import { readBytes, readSource } from "../read.js";
import { printAside, printDiagnostics, write } from "../terminal.js";
import { watch } from "../watch.js";
import { refuseToOverwrite, replaceFiles, statOf } from "../write.js";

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
  const result = await compileJob(startJob(nodeHost(flags.encoding), text, job.options, { onImport: dependOn }));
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
  if (runtime !== undefined) {
    add(runtime, result.runtime);
    add(declarationsPath(runtime), result.runtimeDeclarations);
  }
  if (output !== null) {
    add(`${output}.map`, result.map && `${mapText(result.map)}\n`);
    add(declarationsPath(output), result.declarations);
    add(output, withMapComment(result, output));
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
