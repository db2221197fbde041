import { RESERVED_WORDS } from "../../code/words.js";
import { sourceFile, type Place } from "../../ir/source.js";
import type { GrammarReader } from "../../resolve/find-grammar.js";
import { syntaxBelow } from "../../resolve/unit.js";
import { editedText } from "../../runtime/tree/syntax-tree.js";
import { GrammarDocument } from "./document.js";
import { documentsSharing, occurrencesWhere } from "./navigation.js";
import { occurrenceAt, occurrencesIn, type Occurrence } from "./occurrences.js";

export interface FileEdit extends Place {
  text: string;
}

/** Its message tells the user why. */
export class RenameRefused extends Error {
  override name = "RenameRefused";
}

const NAME = /^[\p{ID_Start}_][\p{ID_Continue}$]*$/u;
const IN_PACKAGE = /(^|[/\\])node_modules[/\\]/;

/** The name at the cursor. Throws `RenameRefused`. */
export function renamableAt(document: GrammarDocument, offset: number): Occurrence {
  const occurrence = occurrenceAt(document, offset);
  if (!occurrence) throw new RenameRefused("Only a rule, a label, a parameter or an import can be renamed.");
  if (occurrence.kind === "library") throw new RenameRefused(`"%${occurrence.name}" belongs to the library.`);
  if (!occurrence.target) throw new RenameRefused(`"${occurrence.name}" is not defined.`);
  return occurrence;
}

/** `others` are the project's other grammars. Throws `RenameRefused`. */
export function renameAt(
  document: GrammarDocument,
  offset: number,
  name: string,
  others: () => Iterable<GrammarDocument>,
): FileEdit[] {
  const occurrence = renamableAt(document, offset);
  if (!NAME.test(name)) throw new RenameRefused(`"${name}" is no name. A name has letters, digits and "_".`);
  if (occurrence.kind === "label" && RESERVED_WORDS.has(name))
    throw new RenameRefused(`"${name}" is a reserved word of JavaScript.`);
  if (
    occurrence.kind === "label" &&
    name !== occurrence.name &&
    fieldsBeside(document, occurrence.target!).includes(name)
  )
    throw new RenameRefused(`The node has a field "${name}", which would take the label's place.`);

  const documents = documentsSharing(occurrence, document, others);
  const edits = occurrencesWhere(documents, ({ spelling }) => spelling === occurrence.spelling).map(
    ({ place, isShorthand }) => ({ ...place, text: isShorthand ? `${occurrence.name}: ${name}` : name }),
  );
  const packaged = edits.find(({ file }) => IN_PACKAGE.test(file.path));
  if (packaged) throw new RenameRefused(`"${occurrence.name}" belongs to an installed package: ${packaged.file.path}.`);
  // Names can meet in many ways: in a scope, through a base, or in code. Reading the result finds them all.
  for (const before of documents) {
    const after = edited(before, edits);
    if (bindingsOf(before) !== bindingsOf(after) || errorCount(after) > errorCount(before))
      throw new RenameRefused(`The name "${name}" is already in use. Choose another.`);
  }
  return edits;
}

/** The keys in the braces of `=> Node { … }`, in the sequence that holds a label. */
function fieldsBeside({ unit }: GrammarDocument, label: Place): (string | null)[] {
  return unit.syntax.rules
    .flatMap(({ body }) => syntaxBelow(body))
    .flatMap((node) => {
      const holdsLabel =
        node.kind === "sequence" &&
        node.items.some((item) => item.kind === "element" && item.label?.start === label.start);
      return holdsLabel && node.fields ? unit.code.fieldsOf(node.fields.text).map(({ key }) => key) : [];
    });
}

function edited(document: GrammarDocument, edits: readonly FileEdit[]): GrammarDocument {
  const { file, linking } = document;
  const apply = (path: string, text: string): string => {
    const key = document.identify(path);
    const own = edits.filter((edit) => document.identify(edit.file.path) === key);
    own.sort((a, b) => a.start - b.start);
    return editedText(text.replace(/^\uFEFF/, ""), own);
  };
  const readGrammar: GrammarReader = (specifier, importer) => {
    const found = linking.readGrammar?.(specifier, importer);
    return found && { path: found.path, text: apply(found.path, found.text) };
  };
  return new GrammarDocument(sourceFile(file.path, apply(file.path, file.text), file.dialect), {
    ...linking,
    readGrammar,
  });
}

/** Which names mean the same, whatever their spelling and their places. */
function bindingsOf(document: GrammarDocument): string {
  const symbols = document.inspection.units.flatMap((unit) => occurrencesIn(document, unit).map((each) => each.symbol));
  const numbers = new Map([...new Set(symbols)].map((symbol, index) => [symbol, index]));
  return symbols.map((symbol) => numbers.get(symbol)).join();
}

function errorCount({ diagnostics }: GrammarDocument): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}
