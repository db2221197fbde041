import { assemble } from "../codegen/assembly/assemble.js";
import { translate } from "../core/pipeline.js";
import { rootFile, settingsFor, targetFor, type CompileOptions } from "../core/settings.js";
import { GrammarError, type Diagnostic } from "../ir/diagnostics.js";
import { standInPath } from "./compile.js";

/** All that is wrong with a grammar and its code. Runs none of that code. Peggy's code is untyped, so only read. */
export async function checkGrammar(
  source: string,
  options: CompileOptions = {},
  encoding?: string,
): Promise<Diagnostic[]> {
  const settings = { ...settingsFor(options), runtimeSpecifier: null };
  const root = rootFile(source, options);
  const found: Diagnostic[] = [];
  try {
    const { skeleton, warnings, typed } = translate(root, settings, { encoding });
    found.push(...warnings);
    const assembly = assemble(skeleton);
    const { instantiate, prepare } = await import("./typescript/evaluate.js");
    const module = prepare(assembly, root);
    if (typed) {
      const { typeErrors } = await import("./typescript/type-check.js");
      found.push(...typeErrors(assembly, root, standInPath(targetFor(options))));
    } else {
      instantiate(module);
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
