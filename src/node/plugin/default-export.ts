/** `import parser from "./g.fex"`: an object of the module's exports, unless the grammar has a default export. */
import { basename } from "node:path";
import { assemble } from "../../codegen/assembly/assemble.js";
import { exportKey, propertyList } from "../../codegen/javascript/formats.js";
import { unlink } from "../../codegen/javascript/index.js";
import { generateModule } from "../../codegen/module/index.js";
import { quote } from "../../codegen/text.js";
import { emit, type CompileResult } from "../../core/compile.js";
import type { Job } from "../../core/job.js";

export interface WithDefault extends CompileResult {
  /** To be added to the module's declarations. */
  defaultDeclaration: string;
}

/** The job must be for an ES module. What that only passes on from another has no variable there, and is left out. */
export function emitWithDefault(job: Job): WithDefault {
  const { host, root, program } = job;
  const skeleton = generateModule(program, "js");
  const result = emit(job, skeleton);
  const { imports, exports } = unlink({ module: assemble(skeleton), root, transpile: host.transpile });
  if (exports.some(({ name }) => name === "default")) return { ...result, defaultDeclaration: "" };

  const imported = new Set(imports.flatMap(({ bindings }) => bindings.map(({ local }) => local)));
  const own = exports.filter(({ local }) => !imported.has(local));
  const module = `(typeof import(${quote(`./${basename(root.path)}`)}))`;
  const members = own.map(({ name }) => `  ${exportKey(name)}: ${module}[${quote(name)}];\n`).join("");
  return {
    ...result,
    code: `${result.code}export default { ${propertyList(own)} };\n`,
    defaultDeclaration: `declare const fex$default: {\n${members}};\nexport default fex$default;\n`,
  };
}
