import type { Span } from "../../ir/source.js";
import type { Assembly, Region } from "./assemble.js";

/** Replaces a span with text. An empty span inserts, and an empty text deletes. */
export interface Edit extends Span {
  text: string;
}

/** What is left of the text keeps its origins. Insertions at one offset stay in the order given. */
export function applyEdits({ text, regions }: Assembly, edits: readonly Edit[]): Assembly {
  const edited = { text: "", regions: [] as Region[] };
  let next = 0;
  const keep = (from: number, to: number): void => {
    while (next < regions.length && regions[next]!.end <= from) next++;
    const shift = edited.text.length - from;
    for (let i = next; i < regions.length && regions[i]!.start < to; i++) {
      const { start, end, place, copied } = cutRegion(regions[i]!, from, to);
      edited.regions.push({ start: start + shift, end: end + shift, place, copied });
    }
    edited.text += text.slice(from, to);
  };
  let consumed = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (consumed < edit.start) keep(consumed, edit.start);
    edited.text += edit.text;
    consumed = Math.max(consumed, edit.end);
  }
  keep(consumed, text.length);
  return edited;
}

function cutRegion(region: Region, from: number, to: number): Region {
  const [start, end] = [Math.max(region.start, from), Math.min(region.end, to)];
  const shift = region.place.start - region.start;
  const place = region.copied ? { file: region.place.file, start: start + shift, end: end + shift } : region.place;
  return { start, end, place, copied: region.copied };
}

/** The comments at the top of a file, which stay there. */
const BANNER = /^(?:\/\/.*\n|\/\* .* \*\/\n)*/;

/** Puts lines around a module's text. */
export function wrap(assembly: Assembly, header: readonly string[], footer: readonly string[]): Assembly {
  const insertion = (at: number, lines: readonly string[]): Edit => ({
    start: at,
    end: at,
    text: `${lines.join("\n")}\n`,
  });
  const { text } = assembly;
  return applyEdits(assembly, [
    insertion(BANNER.exec(text)![0].length, header),
    insertion(text.length, ["", ...footer]),
  ]);
}
