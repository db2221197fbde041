import { GrammarError, type CompileOptions, type Diagnostic } from "../../src/node/index.js";
import { nodeHost } from "../../src/node/host.js";
import { Problems } from "../../src/ir/diagnostics.js";
import { sourceFile } from "../../src/ir/source.js";
import { buildProgram } from "../../src/core/pipeline.js";
import { settingsFor } from "../../src/core/settings.js";

/** All that the compiler says about a grammar, short of checking its code. */
export function diagnose(source: string, options: CompileOptions = {}): Diagnostic[] {
  const problems = new Problems();
  try {
    buildProgram(sourceFile(options.filename ?? "g.fex", source), settingsFor(options), problems, {
      ...nodeHost(),
      passes: [],
    });
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
  }
  return problems.list();
}

export function textAt(source: string, { start, end }: Diagnostic["location"]) {
  return source.slice(start.offset, end.offset);
}
