import jsTokens from "js-tokens";
import type { Place, SourceFile, Span } from "../../ir/source.js";
import { PLACEHOLDER_MARK, type Fragment, type Skeleton } from "./fragments.js";

/** A stretch of the output that stems from the grammar. */
export interface Region {
  start: number;
  end: number;
  place: Place;
  /** The stretch is the text of `place`, character by character. */
  copied: boolean;
}

/** The text of a whole module, and where it stems from. */
export interface Assembly {
  text: string;
  /** In order, and without overlaps. */
  regions: readonly Region[];
  /** The stretch that is known to be JavaScript without imports and exports. */
  javaScript?: Span & { uses: readonly string[] };
}

const PLACEHOLDER = new RegExp(`${PLACEHOLDER_MARK}(\\d+)${PLACEHOLDER_MARK}`, "g");

/** What goes with a placeholder from behind it. A formatter writes `,` where the braces are an object's. */
const TRAILERS = { inline: /(?:)/y, body: /\s*[;,]?\s*/y, statements: /;?/y };

/** Skeleton text that cannot continue the statement before it. */
const FRESH_STATEMENT = /(?:\s|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*(?:[A-Za-z_$}]|$)/y;

/** Puts the fragments in place of their placeholders, and records where they went. */
export function assemble({ text: skeleton, fragments }: Skeleton): Assembly {
  const regions: Region[] = [];
  let javaScript: Assembly["javaScript"];
  let text = "";
  let consumed = 0;
  for (const { 0: placeholder, 1: number, index } of skeleton.matchAll(PLACEHOLDER)) {
    const fragment = withoutBlankEdges(fragments[Number(number)]!);
    const before = skeleton.slice(consumed, index);
    consumed = index + placeholder.length;
    consumed += matchAt(TRAILERS[fragment.form], skeleton, consumed)!.length;

    text += opening(fragment, before);
    const span = { start: text.length, end: text.length + fragment.text.length };
    if (fragment.origin) regions.push({ ...span, ...fragment.origin });
    if (fragment.javaScript) javaScript = { ...span, ...fragment.javaScript };
    text += fragment.text + closing(fragment, skeleton, consumed);
  }
  return { text: text + skeleton.slice(consumed), regions, ...(javaScript && { javaScript }) };
}

function withoutBlankEdges(fragment: Fragment): Fragment {
  if (fragment.form !== "statements") return fragment;
  const dropped = /^\s*[\r\n]|^\s*/.exec(fragment.text)![0].length;
  const text = fragment.text.slice(dropped).trimEnd();
  if (!fragment.origin?.copied) return { ...fragment, text };
  const { file, start } = fragment.origin.place;
  const place = { file, start: start + dropped, end: start + dropped + text.length };
  return { ...fragment, text, origin: { place, copied: true } };
}

function opening({ form, text }: Fragment, before: string): string {
  if (form === "body") return before.trimEnd();
  const bringsIndentation = form === "statements" && /^[ \t]/.test(text);
  return bringsIndentation ? before.replace(/(?<=\n)[ \t]+$/, "") : before;
}

/** What keeps a fragment from running into the skeleton's text from `next` on. */
function closing({ form, text }: Fragment, skeleton: string, next: number): string {
  const mayEndInComment = lastLine(text).includes("//");
  switch (form) {
    case "inline":
      // Some places allow no line end, so here a guess will not do.
      return mayEndInComment && [...jsTokens(text)].at(-1)?.type === "SingleLineComment" ? "\n" : "";
    case "body":
      return mayEndInComment ? "\n" : "";
    case "statements": {
      const ended = (text.endsWith(";") && !mayEndInComment) || matchAt(FRESH_STATEMENT, skeleton, next) !== undefined;
      return ended ? (skeleton[next] === "\n" ? "" : "\n") : "\n;";
    }
  }
}

function lastLine(text: string): string {
  return text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
}

function matchAt(sticky: RegExp, text: string, offset: number): string | undefined {
  sticky.lastIndex = offset;
  return sticky.exec(text)?.[0];
}

/** The last region that starts at or before `offset`. */
function regionBefore({ regions }: Assembly, offset: number): Region | undefined {
  let low = 0;
  let high = regions.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (regions[middle]!.start <= offset) low = middle + 1;
    else high = middle;
  }
  return regions[low - 1];
}

/** Where a stretch of the output comes from, if its start stems from the grammar. */
export function originOf(assembly: Assembly, start: number, end = start): Place | undefined {
  const region = regionBefore(assembly, start);
  if (!region || start >= region.end) return undefined;
  if (!region.copied) return region.place;
  const shift = region.place.start - region.start;
  return { file: region.place.file, start: start + shift, end: Math.min(end, region.end) + shift };
}

/** The place to blame for a syntax error. Code that is cut short is only noticed in the generated text behind it. */
export function blame(assembly: Assembly, root: SourceFile, start: number, end = start): Place {
  const origin = originOf(assembly, start, end);
  if (origin) return origin;
  const { file, end: offset } = assembly.regions.findLast((region) => region.copied && region.end <= start)?.place ?? {
    file: root,
    end: 0,
  };
  return { file, start: offset, end: offset };
}
