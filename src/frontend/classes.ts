/** From a class or a caseless literal as written, to the characters that it matches. */
import { charSet, regexRanges, type CharSet } from "../ir/char-set.js";
import {
  ASCII,
  CODE_POINTS,
  CODE_UNITS,
  covers,
  difference,
  fromMembers,
  fromSpans,
  membersOf,
  single,
  union,
  type Ranges,
} from "../ir/ranges.js";
import type { Dialect } from "../ir/source.js";
import type { ClassPart, SyntaxOf } from "../ir/syntax.js";

/** Beyond ASCII, only the long s and the Kelvin sign fold to an ASCII letter. */
const CASED_LIKE_ASCII = [...membersOf([0x41, 0x5b, 0x61, 0x7b]), 0x17f, 0x212a];
const LAST_CASED_PLANE_END = 0x20000;

let allCased: number[] | undefined;

/** Finding one character's cases takes a search, and every analysis asks again. */
const caselessByDialect: Record<Dialect, Map<string, CharSet>> = { fex: new Map(), peggy: new Map() };

/** Every character that could join the ranges when case is ignored, and some more. */
function casedCandidates(ranges: Ranges): number[] {
  if (covers(ASCII, ranges)) return CASED_LIKE_ASCII;
  return (allCased ??= membersOf([0, LAST_CASED_PLANE_END]).filter((code) =>
    /[\p{Cased}\p{CWCM}]/u.test(String.fromCodePoint(code)),
  ));
}

function matching(pattern: RegExp, candidates: number[]): Ranges {
  return fromMembers(candidates.filter((code) => pattern.test(String.fromCodePoint(code))));
}

function withOtherCases(ranges: Ranges, codePoints: boolean): Ranges {
  const pattern = new RegExp(`^[${regexRanges(ranges, codePoints)}]$`, codePoints ? "iu" : "i");
  return union(ranges, matching(pattern, casedCandidates(ranges)));
}

function isProperty(part: ClassPart): part is { property: string } {
  return typeof part === "object" && !Array.isArray(part);
}

/** Throws `SyntaxError` for an unknown property. */
export function setOfClass({ parts, inverted, ignoreCase, unicode }: SyntaxOf<"class">, dialect: Dialect): CharSet {
  const codePoints = unicode || dialect === "fex";
  const written = fromSpans(
    parts.flatMap((part): [number, number][] => {
      if (isProperty(part)) return [];
      const [first, last] = typeof part === "string" ? [part, part] : part;
      return [[first.codePointAt(0)!, last.codePointAt(0)!]];
    }),
  );
  const properties = parts.filter(isProperty).map(({ property }) => property);
  if (properties.length > 0) {
    const source = `[${inverted ? "^" : ""}${regexRanges(written, true)}${properties.join("")}]`;
    const flags = ignoreCase ? "iu" : "u";
    return charSet(matching(new RegExp(source, flags), membersOf(ASCII)), true, { source, flags });
  }
  const ranges = ignoreCase ? withOtherCases(written, codePoints) : written;
  return charSet(inverted ? difference(codePoints ? CODE_POINTS : CODE_UNITS, ranges) : ranges, codePoints);
}

export function anyCharacter(dialect: Dialect): CharSet {
  return dialect === "fex" ? charSet(CODE_POINTS, true) : charSet(CODE_UNITS);
}

/** What each character of `"text"i` matches. fex folds case as RegExp does; Peggy compares in lower case. */
export function caselessSets(text: string, dialect: Dialect): CharSet[] {
  const known = caselessByDialect[dialect];
  return Array.from(text, (character) => {
    if (!known.has(character)) known.set(character, caselessSet(character, dialect));
    return known.get(character)!;
  });
}

function caselessSet(character: string, dialect: Dialect): CharSet {
  const itself = single(character.codePointAt(0)!);
  if (dialect === "fex") return charSet(withOtherCases(itself, true), true);
  const lower = character.toLowerCase();
  const alike = casedCandidates(itself).filter((code) => String.fromCodePoint(code).toLowerCase() === lower);
  return charSet(union(itself, fromMembers(alike)), character.length > 1);
}
