/** Which characters are alike when case is ignored. */
import { charSet, regexRanges, type CharSet } from "./char-set.js";
import type { Dialect } from "./dialect.js";
import { ASCII, covers, fromMembers, intersection, membersOf, single, union, type Ranges } from "./ranges.js";

/** Beyond ASCII, only the long s and the Kelvin sign fold to an ASCII letter. */
const CASED_LIKE_ASCII = [...membersOf([0x41, 0x5b, 0x61, 0x7b]), 0x17f, 0x212a];
const LAST_CASED_PLANE_END = 0x20000;

let allCased: number[] | undefined;

/** Finding one character's cases takes a search, and every analysis asks again. */
const knownSets: Record<Dialect["caseless"], Map<string, CharSet>> = {
  folded: new Map(),
  lowered: new Map(),
  ascii: new Map(),
};

/** Every character that could join the ranges when case is ignored, and some more. */
function casedCandidates(ranges: Ranges): number[] {
  if (covers(ASCII, ranges)) return CASED_LIKE_ASCII;
  return (allCased ??= membersOf([0, LAST_CASED_PLANE_END]).filter((code) =>
    /[\p{Cased}\p{CWCM}]/u.test(String.fromCodePoint(code)),
  ));
}

export function membersMatching(pattern: RegExp, candidates: number[]): Ranges {
  return fromMembers(candidates.filter((code) => pattern.test(String.fromCodePoint(code))));
}

export function withOtherCases(ranges: Ranges, codePoints: boolean): Ranges {
  const pattern = new RegExp(`^[${regexRanges(ranges, codePoints)}]$`, codePoints ? "iu" : "i");
  return union(ranges, membersMatching(pattern, casedCandidates(ranges)));
}

export function withAsciiCases(ranges: Ranges): Ranges {
  return union(ranges, intersection(withOtherCases(intersection(ranges, ASCII), false), ASCII));
}

/** What each character of `"text"i` matches. */
export function caselessSets(text: string, dialect: Dialect): CharSet[] {
  const known = knownSets[dialect.caseless];
  return Array.from(text, (character) => {
    if (!known.has(character)) known.set(character, caselessSet(character, dialect));
    return known.get(character)!;
  });
}

function caselessSet(character: string, dialect: Dialect): CharSet {
  const itself = single(character.codePointAt(0)!);
  if (dialect.caseless === "ascii") return charSet(withAsciiCases(itself));
  if (dialect.caseless === "folded") return charSet(withOtherCases(itself, true), true);
  const lower = character.toLowerCase();
  const alike = casedCandidates(itself).filter((code) => String.fromCodePoint(code).toLowerCase() === lower);
  return charSet(union(itself, fromMembers(alike)), character.length > 1);
}
