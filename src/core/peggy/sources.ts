/** Several grammars as one, in the way that Peggy joins them. */
import { diagnostic, Problems, type Diagnostic } from "../../ir/diagnostics.js";
import { placeIn, textAt, type Place, type SourceFile } from "../../ir/source.js";
import type { SourceLocation } from "../../runtime/errors/location.js";
import { readSyntax } from "../../syntax/read.js";

export interface Joined {
  text: string;
  /** The same diagnostic, at the place in the source that it stems from. */
  traceBack: (found: Diagnostic) => Diagnostic;
}

/** The joined text has the path of the first file. Throws `GrammarError` for syntax errors. */
export function joinSources(files: readonly SourceFile[]): Joined {
  if (files.length === 1) return { text: files[0]!.text, traceBack: (found) => found };
  const sources = files.map((file) => ({ file, syntax: readSyntax(file, new Problems()) }));
  const pieces: (Place & { at: number })[] = [];
  let text = "";
  const add = (places: Place[], separator: string, [open, close] = ["", ""]): void => {
    if (places.length === 0) return;
    text += open;
    for (const place of places) {
      pieces.push({ ...place, at: text.length });
      text += textAt(place) + separator;
    }
    text += close;
  };
  const blocks = (part: "moduleCode" | "perParseCode"): Place[] =>
    sources.flatMap(({ file, syntax }) => (syntax[part] ? placeIn(file, syntax[part]) : []));
  const statements = (part: "imports" | "rules"): Place[] =>
    sources.flatMap(({ file, syntax }) => syntax[part].map((span) => placeIn(file, span)));

  add(statements("imports"), "\n");
  // Peggy runs the last source's module code first, so that the main grammar can use a library's.
  add(blocks("moduleCode").reverse(), "\n;", ["{{", "}}\n"]);
  add(blocks("perParseCode"), "\n;", ["{;", "}\n"]);
  add(statements("rules"), "\n");

  const placeOf = ({ source, start, end }: SourceLocation): Place | undefined => {
    if (source !== files[0]!.path) return undefined;
    const piece = pieces.findLast(({ at }) => at <= start.offset);
    if (!piece) return { file: files[0]!, start: 0, end: 0 };
    const inSource = (offset: number): number => Math.min(piece.start + offset - piece.at, piece.end);
    return { file: piece.file, start: inSource(start.offset), end: inSource(end.offset) };
  };
  const traceBack = (found: Diagnostic): Diagnostic => {
    const [place, other] = [placeOf(found.location), found.related && placeOf(found.related.location)];
    return place
      ? diagnostic(found.code, found.message, place, other && { message: found.related!.message, place: other })
      : found;
  };
  return { text, traceBack };
}
