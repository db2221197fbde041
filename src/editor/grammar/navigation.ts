/** Where a name is defined, and where it is used. */
import { Problems } from "../../ir/diagnostics.js";
import { placeIn, type Place } from "../../ir/source.js";
import { link } from "../../resolve/link.js";
import { withReplaced } from "../../resolve/lookup.js";
import type { GrammarDocument } from "./document.js";
import { occurrenceAt, occurrencesIn, type Occurrence } from "./occurrences.js";

/** From an override's own name, that is the rule which it replaces. From the path of an import, it is the file. */
export function definitionAt(document: GrammarDocument, offset: number): Place | undefined {
  const { base, imports } = document.unit.syntax;
  const path = [base, ...imports.map(({ path }) => path)].find(
    (each) => each && each.start <= offset && offset < each.end,
  );
  const file = path && document.fileNamed(path);
  if (file) return { file, start: 0, end: 0 };
  const occurrence = occurrenceAt(document, offset);
  const replaced = occurrence?.defines && occurrence.rule?.replaces;
  return replaced ? placeIn(replaced.unit.file, replaced.syntax.name) : occurrence?.target;
}

/** The document, and those of the others that could name the same thing. Only a rule or a namespace is seen from outside. */
export function documentsSharing(
  { kind, rule, target }: Occurrence,
  document: GrammarDocument,
  others: () => Iterable<GrammarDocument>,
): GrammarDocument[] {
  if (!target || (kind !== "rule" && kind !== "namespace")) return [document];
  const files = rule ? withReplaced(rule).map(({ unit }) => unit.file) : [target.file];
  const homes = new Set(files.map(({ path }) => document.identify(path)));
  const reachesHome = ({ file, linking }: GrammarDocument): boolean =>
    /#extends|import/.test(file.text) &&
    link(file, new Problems(), { ...linking, tolerant: true }).some((unit) =>
      homes.has(document.identify(unit.file.path)),
    );
  return [document, ...[...others()].filter(reachesHome)];
}

/** In all files of the documents, each once. */
export function occurrencesWhere(
  documents: readonly GrammarDocument[],
  isWanted: (occurrence: Occurrence) => boolean,
): Occurrence[] {
  const found = new Map<string, Occurrence>();
  for (const document of documents) {
    for (const unit of document.inspection.units) {
      const path = document.identify(unit.file.path);
      for (const each of occurrencesIn(document, unit).filter(isWanted)) {
        const key = `${each.place.start} ${path}`;
        if (!found.has(key)) found.set(key, each);
      }
    }
  }
  return [...found.values()];
}

/** `others` are the project's other grammars, which may import or extend this one. */
export function referencesAt(
  document: GrammarDocument,
  offset: number,
  others: () => Iterable<GrammarDocument>,
): Occurrence[] {
  const occurrence = occurrenceAt(document, offset);
  if (!occurrence) return [];
  return occurrencesWhere(documentsSharing(occurrence, document, others), ({ symbol }) => symbol === occurrence.symbol);
}
