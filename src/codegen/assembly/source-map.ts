import { GenMapping, maybeAddSegment, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Place, SourceFile } from "../../ir/source.js";
import { positionIn } from "../../runtime/errors/location.js";
import { originOf, type Assembly } from "./assemble.js";

export interface SourceMap {
  version: 3;
  file: string;
  /** Relative to the output's folder. */
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** From this point of the output on, the code stems from `origin`, or from no grammar. Both numbers start at 0. */
export interface Mapping {
  line: number;
  column: number;
  origin: Place | undefined;
}

const LINE_END = /\r\n|[\n\r\u2028\u2029]/g;
const WORD_OR_SIGN = /[\p{ID_Continue}$]+|\S/gu;

/** Where each line starts, as JavaScript counts lines. */
export function lineStartsOf(code: string): number[] {
  return [0, ...Array.from(code.matchAll(LINE_END), (end) => end.index + end[0].length)];
}

/** One mapping for each word and sign that stems from the grammar, and one where generated code resumes. */
export function mappingsOf(assembly: Assembly): Mapping[] {
  const lineStarts = lineStartsOf(assembly.text);
  let line = 0;
  return assembly.regions.flatMap(({ start, end }) => {
    const words = assembly.text.slice(start, end).matchAll(WORD_OR_SIGN);
    return [...Array.from(words, ({ index }) => start + index), end].map((offset) => {
      while (offset >= (lineStarts[line + 1] ?? Infinity)) line++;
      return { line, column: offset - lineStarts[line]!, origin: originOf(assembly, offset) };
    });
  });
}

export function encodeSourceMap(
  mappings: readonly Mapping[],
  file: string,
  nameOf: (source: SourceFile) => string,
): SourceMap {
  const map = new GenMapping({ file });
  const names = new Map<SourceFile, string>();
  for (const { line, column, origin } of mappings) {
    if (!origin) {
      maybeAddSegment(map, line, column);
      continue;
    }
    if (!names.has(origin.file)) {
      names.set(origin.file, nameOf(origin.file));
      setSourceContent(map, names.get(origin.file)!, origin.file.text);
    }
    const position = positionIn(origin.file.index, origin.start);
    maybeAddSegment(map, line, column, names.get(origin.file)!, position.line - 1, position.column - 1);
  }
  const encoded = toEncodedMap(map);
  return {
    version: 3,
    file,
    sources: encoded.sources.map(String),
    sourcesContent: (encoded.sourcesContent ?? []).map(String),
    names: [],
    // Node misreads a last segment without an origin, unless a line end follows it.
    mappings: `${encoded.mappings};`,
  };
}

/** Where so many characters of the output come from. Lines and columns count from 1, as in a stack trace. */
export function originOfFrame(script: Assembly, line: number, column: number, length = 0): Place | undefined {
  const start = lineStartsOf(script.text)[line - 1];
  return start === undefined ? undefined : originOf(script, start + column - 1, start + column - 1 + length);
}
