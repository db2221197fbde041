import { assemble } from "../codegen/assembly/assemble.js";
import { generateModule } from "../codegen/module/index.js";
import { isTyped } from "../codegen/program.js";
import { prepare } from "../core/evaluate.js";
import { startJob } from "../core/job.js";
import type { CompileOptions } from "../core/settings.js";
import { GrammarError, type Diagnostic } from "../ir/diagnostics.js";
import { standInPath } from "./compile.js";
import { nodeHost } from "./host.js";
import { transpile } from "./typescript/transpile.js";

/** All that is wrong with a grammar and its code. Runs none of that code. Peggy's code is untyped, so only read. */
export async function checkGrammar(
  source: string,
  options: CompileOptions = {},
  encoding?: string,
): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  try {
    const { host, root, target, program, warnings } = startJob(nodeHost(encoding), source, options, {
      settings: { runtimeSpecifier: null },
    });
    found.push(...warnings);
    if (isTyped(program)) {
      const module = assemble(generateModule(program));
      // Only for its syntax errors, after which types would mean nothing.
      transpile(module, root);
      const { typeErrors } = await import("./typescript/type-check.js");
      found.push(...typeErrors(module, root, standInPath(target)));
    } else {
      prepare(assemble(generateModule(program, "js")), root, host);
    }
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    found.push(...error.diagnostics);
  }
  return inReadingOrder(found);
}

function inReadingOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const files = diagnostics.map(({ location }) => location.source);
  return diagnostics.toSorted(
    ({ location: a }, { location: b }) =>
      files.indexOf(a.source) - files.indexOf(b.source) || a.start.offset - b.start.offset,
  );
}
