/** `parseTree` costs a third as much again to compile, so a loaded parser gets it on its first call, from a second module. */
import { isStandardGlobal } from "../code/standard.js";
import { assemble } from "../codegen/assembly/assemble.js";
import { generateModule } from "../codegen/module/index.js";
import { Problems } from "../ir/diagnostics.js";
import type { Settings } from "../ir/options.js";
import { expand } from "../lower/expand/index.js";
import type { Unit } from "../resolve/unit.js";
import type { Engine } from "../runtime/core/run.js";
import { Instance, prepare } from "./evaluate.js";
import type { Exports } from "./host.js";
import type { Job } from "./job.js";
import type { Parser } from "./parser.js";
import { lower } from "./pipeline.js";

/** Whether a second run of the module code changes nothing outside it: it imports nothing, exports no value, and only declares. */
export function mayRunTwice(units: Unit[], { dependencies }: Settings): boolean {
  const isSelfContained = ({ syntax, code: { moduleCode } }: Unit): boolean =>
    moduleCode.imports.length === 0 &&
    [...moduleCode.exported.values()].every(({ typeOnly }) => typeOnly) &&
    [...moduleCode.namesUsedAtOnce].every((name) => moduleCode.declared.has(name) || isStandardGlobal(name)) &&
    !/\b(?:await|import)\b/.test(syntax.moduleCode?.text ?? "");
  return Object.keys(dependencies).length === 0 && units.every(isSelfContained);
}

export function addLateTree(exports: Exports, { host, root, program }: Job): void {
  const compile = (): Parser => {
    const settings: Settings = { ...program.settings, extras: ["tree"], exportsEngine: true };
    const problems = new Problems();
    const lowered = lower(program.units, expand(program.units, settings, problems), settings, problems);
    const module = prepare(assemble(generateModule(lowered, "js")), root, host);
    const late = new Instance(module, host.environmentOf(root)).runSync();
    (late["engine"] as Engine).Fault = exports["ParseError"] as Engine["Fault"];
    return late as Parser;
  };
  let parser: Parser | undefined;
  const parseTree: Parser["parseTree"] = (input, options) => (parser ??= compile()).parseTree(input, options);
  Object.defineProperty(exports, "parseTree", { enumerable: true, get: () => parseTree });
}
