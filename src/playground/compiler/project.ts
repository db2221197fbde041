/** The page's files, as the compiler wants them. */
import type { GrammarOptions } from "../../core/settings.js";
import type { Diagnostic } from "../../ir/diagnostics.js";
import { importedPath, isRelative, type GrammarReader } from "../../resolve/find-grammar.js";
import { lineAndColumn } from "../../tools/labels.js";
import type { Problem } from "../problem.js";
import type { GrammarFile, State } from "../state.js";

export interface Project extends Pick<State, "files" | "start"> {
  /** The grammars of the menu, which any grammar may import as it would from the package. */
  examples: GrammarFile[];
}

const EXAMPLES = "fex-peg/grammar/examples/";

export function optionsOf({ files, examples }: Project): GrammarOptions {
  const readGrammar: GrammarReader = (specifier, importer) => {
    const known = files.find(({ name }) => name === importer)?.imports.find((each) => each.specifier === specifier);
    const file = known && files[known.file];
    if (file) return { path: file.name, text: file.text };
    const path = isRelative(specifier) ? importedPath(specifier, importer) : specifier;
    const example = examples.find(({ name }) => EXAMPLES + name === path);
    return example && { path, text: example.text };
  };
  return { filename: files[0].name, readGrammar };
}

export function problemOf(
  { severity, message, location: { source, start, end } }: Pick<Diagnostic, "severity" | "message" | "location">,
  { files }: Project,
): Problem {
  return source === files[0].name
    ? { severity, message, span: { start: start.offset, end: end.offset } }
    : { severity, message, elsewhere: `${String(source)}:${lineAndColumn(start)}` };
}
