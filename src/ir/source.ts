import { indexText, locationIn, type IndexedText, type SourceLocation } from "../runtime/errors/location.js";
import { dialectOf, type Dialect } from "./dialect.js";

export interface SourceFile {
  /** As the user gave it; for an imported grammar, joined to its importer's folder. */
  path: string;
  text: string;
  dialect: Dialect;
  index: IndexedText;
}

/** Offsets into a file's text. */
export interface Span {
  start: number;
  end: number;
}

/** A stretch of a grammar file. */
export interface Place extends Span {
  file: SourceFile;
}

export function sourceFile(path: string, text: string, dialect = dialectOf(path)): SourceFile {
  return { path, text, dialect, index: indexText(text, path) };
}

/** For text that a caller supplies, which may still have its byte order mark. */
export function grammarFile(path: string, text: string, dialect?: Dialect): SourceFile {
  return sourceFile(path, text.replace(/^\uFEFF/, ""), dialect);
}

export function placeIn(file: SourceFile, { start, end }: Span): Place {
  return { file, start, end };
}

export function locationOf({ file, start, end }: Place): SourceLocation {
  return locationIn(file.index, start, end);
}

export function textAt({ file, start, end }: Place): string {
  return file.text.slice(start, end);
}
