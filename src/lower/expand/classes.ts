/** From a class as written, to the characters that it matches. */
import { membersMatching, withOtherCases } from "../../ir/case-folding.js";
import { charSet, regexRanges, type CharSet } from "../../ir/char-set.js";
import type { Dialect } from "../../ir/dialect.js";
import { ASCII, CODE_POINTS, CODE_UNITS, difference, fromSpans, membersOf, type Ranges } from "../../ir/ranges.js";
import type { ClassPart, SyntaxOf } from "../../syntax/tree.js";

export function isProperty(part: ClassPart): part is { property: string } {
  return typeof part === "object" && !Array.isArray(part);
}

/** Of the characters and ranges. */
export function writtenRanges(parts: ClassPart[]): Ranges {
  return fromSpans(
    parts.flatMap((part): [number, number][] => {
      if (isProperty(part)) return [];
      const [first, last] = typeof part === "string" ? [part, part] : part;
      return [[first.codePointAt(0)!, last.codePointAt(0)!]];
    }),
  );
}

/** Throws `SyntaxError` for an unknown property. */
export function setOfClass({ parts, inverted, ignoreCase, unicode }: SyntaxOf<"class">, dialect: Dialect): CharSet {
  const codePoints = unicode || dialect.codePoints;
  const written = writtenRanges(parts);
  const properties = parts.filter(isProperty).map(({ property }) => property);
  if (properties.length > 0) {
    const source = `[${inverted ? "^" : ""}${regexRanges(written, true)}${properties.join("")}]`;
    const flags = ignoreCase ? "iu" : "u";
    return charSet(membersMatching(new RegExp(source, flags), membersOf(ASCII)), true, { source, flags });
  }
  const ranges = ignoreCase ? withOtherCases(written, codePoints) : written;
  return charSet(inverted ? difference(codePoints ? CODE_POINTS : CODE_UNITS, ranges) : ranges, codePoints);
}

export function anyCharacter(dialect: Dialect): CharSet {
  return dialect.codePoints ? charSet(CODE_POINTS, true) : charSet(CODE_UNITS);
}
