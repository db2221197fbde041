import { identifiersIn } from "../identifiers.js";
import { Output } from "../output.js";
import type { Program } from "../program.js";
import { RUNTIMES } from "../runtime-source.js";
import { exportList, header, runtimeImport } from "./frame.js";
import { Interface } from "./interface.js";

/** The text of a `.d.ts` file. `undefined` if the grammar's code has a say in the types: then it takes a type checker. */
export function generateDeclarations(program: Program): string | undefined {
  const { units, types, settings } = program;
  if (types || units.some(({ syntax, code }) => syntax.options || syntax.input?.type || code.moduleCode.hasExports))
    return undefined;

  const api = new Interface(new Output(program, "ts"), program);
  const offered = api.writeDeclarations().join("\n\n");
  const exports = exportList(api.listedExports);
  const runtime = RUNTIMES.declarations;
  const names = [...identifiersIn(offered + exports)].filter((name) => runtime.has(name)).sort();
  const parts =
    settings.runtimeSpecifier === null
      ? [offered, runtime.textOf(runtime.closureOf(names))]
      : [runtimeImport(names, settings.runtimeSpecifier), offered];
  return `${[header(program), ...parts, exports].join("\n\n")}\n`;
}
