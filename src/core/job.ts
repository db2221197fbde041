import type { Program } from "../codegen/program.js";
import { Problems, type Diagnostic } from "../ir/diagnostics.js";
import type { Dialect } from "../ir/dialect.js";
import type { Settings } from "../ir/options.js";
import type { SourceFile } from "../ir/source.js";
import { linkOptionsOf, type Host } from "./host.js";
import { buildProgram, type BuildOptions } from "./pipeline.js";
import { rootFile, settingsFor, targetFor, type CompileOptions, type Target } from "./settings.js";

/** A grammar without errors, and what is to be made of it. */
export interface Job {
  host: Host;
  root: SourceFile;
  options: CompileOptions;
  target: Target;
  program: Program;
  warnings: Diagnostic[];
}

/** What fex's own tools may ask for, beyond the public options. */
export interface Hooks extends Pick<BuildOptions, "passes" | "onImport" | "adjust"> {
  settings?: Partial<Settings>;
  /** Of the root, whatever its name says. */
  dialect?: Dialect;
}

/** Throws `OptionError` and `GrammarError`. */
export function startJob(host: Host, source: string, options: CompileOptions, hooks: Hooks = {}): Job {
  const settings = { ...settingsFor(options, host), ...hooks.settings };
  const root = rootFile(source, options, hooks.dialect);
  const problems = new Problems();
  const program = buildProgram(root, settings, problems, { ...hooks, ...linkOptionsOf(host, options.readGrammar) });
  return { host, root, options, target: targetFor(options), program, warnings: problems.list() };
}
