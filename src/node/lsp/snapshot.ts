import { GrammarDocument } from "../../editor/grammar/document.js";
import { sourceFile } from "../../ir/source.js";
import type { GrammarReader } from "../../resolve/find-grammar.js";
import { realPath } from "../files.js";

/** A grammar and all that it imports or extends, as data that can go to another thread. */
export interface Snapshot {
  path: string;
  text: string;
  /** By `importKey`. */
  imports: Record<string, ReturnType<GrammarReader>>;
}

function importKey(specifier: string, importer: string): string {
  return JSON.stringify([specifier, importer]);
}

/** Gives what the snapshot has. Anything else it reads, and adds to the snapshot. */
export function recordingReader({ imports }: Snapshot, read: GrammarReader): GrammarReader {
  return (specifier, importer) => (imports[importKey(specifier, importer)] ??= read(specifier, importer));
}

export function documentOf({ path, text, imports }: Snapshot): GrammarDocument {
  const readGrammar: GrammarReader = (specifier, importer) => imports[importKey(specifier, importer)];
  return new GrammarDocument(sourceFile(path, text), { readGrammar, identify: realPath });
}
