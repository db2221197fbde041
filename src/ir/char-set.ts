import {
  ASCII,
  CODE_UNITS,
  covers,
  difference,
  intersection,
  overlaps,
  spansOf,
  SURROGATES,
  union,
  NON_ASCII,
  type Ranges,
} from "./ranges.js";

/** What a class matches. */
export interface CharSet {
  ranges: Ranges;
  /** Whether a surrogate pair is one character. False wherever it would make no difference. */
  codePoints: boolean;
  /** Further members beyond ASCII. `\p{…}` stays a pattern, because its members depend on the engine. */
  pattern: { source: string; flags: string } | null;
}

const ASTRAL: Ranges = [0x10000, 0x110000];
const PAIRS: Ranges = union(SURROGATES, ASTRAL);

export function charSet(ranges: Ranges, codePoints = false, pattern: CharSet["pattern"] = null): CharSet {
  return { ranges, codePoints: pattern !== null || (codePoints && overlaps(ranges, PAIRS)), pattern };
}

/** A set that matches half a pair cannot be mixed with one that matches the whole. */
function agree(a: CharSet, b: CharSet): boolean {
  return a.codePoints === b.codePoints || !overlaps((a.codePoints ? b : a).ranges, SURROGATES);
}

/** `null` if no single set says it. */
export function unionOfSets(a: CharSet, b: CharSet): CharSet | null {
  if (!agree(a, b) || (a.pattern && b.pattern && a.pattern.flags !== b.pattern.flags)) return null;
  const pattern =
    a.pattern && b.pattern
      ? { source: `${a.pattern.source}|${b.pattern.source}`, flags: a.pattern.flags }
      : (a.pattern ?? b.pattern);
  if (pattern?.flags.includes("i") && !covers(ASCII, union(a.ranges, b.ranges))) return null;
  return charSet(union(a.ranges, b.ranges), a.codePoints || b.codePoints, pattern);
}

/** `null` if no single set says it. */
export function differenceOfSets(a: CharSet, b: CharSet): CharSet | null {
  if (!agree(a, b) || b.pattern || (a.pattern && !covers(ASCII, b.ranges))) return null;
  return charSet(difference(a.ranges, b.ranges), a.codePoints, a.pattern);
}

/** Whether the first code unit alone decides a match. */
export function decidedByUnit({ ranges, codePoints, pattern }: CharSet): boolean {
  return !codePoints || (!pattern && covers(ranges, PAIRS));
}

/** The code units that a match can start with: exact if `decidedByUnit`, else too many. */
export function firstUnits(set: CharSet): Ranges {
  const units = intersection(set.ranges, CODE_UNITS);
  if (set.pattern) return union(units, NON_ASCII);
  return overlaps(set.ranges, ASTRAL) ? union(units, [0xd800, 0xdc00]) : units;
}

/** The code units that are members all by themselves. Too few, if it has a pattern. */
export function wholeUnits({ ranges, codePoints }: CharSet): Ranges {
  return intersection(ranges, codePoints ? difference(CODE_UNITS, SURROGATES) : CODE_UNITS);
}

/** A character as it can stand anywhere in a regular expression; braces are for the `u` flag alone. */
function regexEscape(code: number): string {
  const character = String.fromCodePoint(code);
  if (/\w/.test(character)) return character;
  const hex = code.toString(16);
  if (code < 0x100) return `\\x${hex.padStart(2, "0")}`;
  return code < 0x10000 ? `\\u${hex.padStart(4, "0")}` : `\\u{${hex}}`;
}

/** The inside of a regular expression's class. With `codePoints`, surrogates are written so that none pair up. */
export function regexRanges(ranges: Ranges, codePoints: boolean): string {
  const escape = (code: number): string =>
    codePoints && code >= 0xd800 && code < 0xe000 ? `\\u{${code.toString(16)}}` : regexEscape(code);
  return spansOf(ranges)
    .map(([first, last]) => (first === last ? escape(first) : `${escape(first)}-${escape(last)}`))
    .join("");
}
