/** From the flags of `fex build` to the files that each grammar becomes. */
import { readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { settingsFor, targetFor, type CompileOptions } from "../../core/settings.js";
import { linkTarget, nearestFile, realPath, statOf } from "../files.js";
import { UsageError } from "./failure.js";
import { grammarOptions, type GrammarFlags } from "./flags.js";
import { STANDARD_STREAM } from "./read.js";
import { refuseToOverwrite } from "./write.js";

export interface BuildFlags extends GrammarFlags {
  output?: string;
  language?: "ts" | "js";
  format?: "es" | "commonjs" | "umd";
  exportVar?: string;
  pretty?: boolean;
  sourceMap?: boolean;
  runtime?: string;
  runtimeExtension?: "ts" | "js";
  keepImports?: boolean;
  dts?: boolean;
  with?: string[];
  watch?: boolean;
  check?: boolean;
}

export interface Job {
  grammar: string;
  options: CompileOptions;
  /** Where the code goes; `null` prints it. */
  output: string | null;
}

const CODE_FILE = /(?<!\.d)\.[cm]?[jt]s$/;

/** Throws for a wrong call, before anything is compiled. */
export function planBuild(grammars: readonly string[], flags: BuildFlags): Job[] {
  if (flags.output === STANDARD_STREAM && (grammars.length > 1 || flags.check || flags.watch)) {
    throw new UsageError("-o - prints one parser once: it takes one grammar, and neither --check nor --watch.");
  }
  const distinct = new Map(grammars.map((grammar) => [resolve(grammar), grammar]));
  const jobs = [...distinct.values()].map((grammar) => jobFor(grammar, flags));
  refuseClashes(jobs, flags.runtime);
  return jobs;
}

/** The path that a file's map and declarations are named after. Those of a link belong beside the real file. */
export function companionBase(path: string): string {
  if (!linkTarget(path)) return path;
  const real = realPath(path);
  return extname(real) === extname(path) ? real : join(dirname(real), basename(path));
}

function jobFor(grammar: string, flags: BuildFlags): Job {
  const { language, format, exportVar, pretty, sourceMap, runtime, runtimeExtension, keepImports } = flags;
  const given = { ...grammarOptions(grammar, flags), language, format, exportVar, pretty, sourceMap, runtime };
  const output = outputFor(grammar, flags);
  const options: CompileOptions = {
    ...given,
    runtimeExtension,
    keepImports,
    with: flags.with?.join(),
    ...(output !== null && { output, declarations: output.endsWith("js") && flags.dts !== false }),
    ...(output?.endsWith(".js") && !format && isCommonJsFolder(dirname(realPath(output))) && { format: "commonjs" }),
  };
  settingsFor(options);
  return { grammar, options, output };
}

function outputFor(grammar: string, { output, language, format }: BuildFlags): string | null {
  if (output === STANDARD_STREAM) return null;
  const beside = targetFor({ filename: grammar, language, format }).path;
  if (output === undefined) return beside;
  const existing = statOf(output);
  if (existing?.isDirectory() || /[\\/]$/.test(output) || (!existing && output !== "" && extname(output) === "")) {
    return join(output, basename(beside));
  }
  refuseToOverwrite([grammar], output);
  if (CODE_FILE.test(output)) return output;
  throw new UsageError(
    `The output "${output}" must end in .ts, .mts, .js, .mjs or .cjs, or in "/" for a folder. -o - prints the code.`,
  );
}

/** As Node decides it: by the nearest package.json. */
function isCommonJsFolder(folder: string): boolean {
  const path = nearestFile(folder, ["package.json"]);
  if (!path) return false;
  try {
    return (JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) as { type?: unknown }).type !== "module";
  } catch {
    throw new UsageError(`${path} cannot be read as JSON, so the module format is unknown. Name it with --format.`);
  }
}

function refuseClashes(jobs: readonly Job[], runtime: string | undefined): void {
  const grammars = jobs.map(({ grammar }) => grammar);
  const owners = new Map<string, string>();
  const claim = (path: string, owner: string): void => {
    refuseToOverwrite(grammars, path);
    const other = owners.get(realPath(path));
    if (other) throw new UsageError(`Both ${other} and ${owner} would be written to ${path}.`);
    owners.set(realPath(path), owner);
  };
  if (runtime !== undefined) claim(runtime, "the runtime");
  for (const { grammar, output } of jobs) if (output !== null) claim(output, grammar);
  if (runtime !== undefined && new Set(jobs.map(({ options }) => targetFor(options).format)).size > 1) {
    throw new UsageError("Parsers of different module formats cannot share a runtime. Name one with --format.");
  }
}
