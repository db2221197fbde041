/** Sets of units, as a grammar would write them. */
import { BYTE_ESCAPED, describeExpectation, quoteForMessage } from "../runtime/errors/expectation.js";
import type { Alphabet } from "./alphabet.js";
import type { CharSet } from "./char-set.js";
import type { Input } from "./input.js";
import {
  CODE_POINTS,
  CODE_UNITS,
  covers,
  difference,
  intersection,
  membersOf,
  spansOf,
  type Ranges,
} from "./ranges.js";

const MOST_PARTS = 12;

export function printText(text: string, { kind }: Input): string {
  return quoteForMessage(text, kind === "bytes" ? BYTE_ESCAPED : undefined);
}

export function printSet({ ranges, codePoints, pattern }: CharSet, input: Input): string {
  if (pattern) return `${printRanges(ranges, CODE_POINTS).slice(0, -1)}\\p{…}]`;
  if (covers(ranges, codePoints ? CODE_POINTS : CODE_UNITS)) return ".";
  return codePoints ? printRanges(ranges, CODE_POINTS) : printUnits(ranges, input);
}

export function printUnits(set: Ranges, input: Input): string {
  if (input.kind === "tokens") return printTokens(set, input.alphabet);
  return printRanges(intersection(set, CODE_UNITS), CODE_UNITS, input.kind === "bytes" ? BYTE_ESCAPED : undefined);
}

export function printRanges(ranges: Ranges, all: Ranges, escaped?: RegExp): string {
  const inverted = ranges.at(-1) === all.at(-1);
  const spans = spansOf(inverted ? difference(all, ranges) : ranges);
  const parts = spans.slice(0, MOST_PARTS).flatMap(([first, last]): (string | [string, string])[] => {
    const ends: [string, string] = [String.fromCodePoint(first), String.fromCodePoint(last)];
    return last - first > 1 ? [ends] : [...new Set(ends)];
  });
  const text = describeExpectation({ type: "class", parts, inverted, ignoreCase: false, unicode: false }, escaped);
  return spans.length > MOST_PARTS ? `${text.slice(0, -1)}…]` : text;
}

/** `("+" / !"let" %kind<"name">)` */
function printTokens(set: Ranges, alphabet: Alphabet): string {
  const either = (names: string[]): string => {
    const shown = names.length > MOST_PARTS ? [...names.slice(0, MOST_PARTS), "…"] : names;
    return shown.length === 1 ? shown[0]! : `(${shown.join(" / ")})`;
  };
  /** What holds the unnamed ones is written as what it lacks. */
  const tests = (members: Ranges, named: Ranges, nameOf: (member: number) => string): string[] => {
    const isInverted = members[0] === 0;
    const listed = membersOf(isInverted ? difference(named, members) : intersection(named, members)).map(nameOf);
    return listed.length === 0 ? [] : [(isInverted ? "!" : "&") + either(listed)];
  };
  const blocks = alphabet.blocksOf(set).map(({ rows, columns }) => {
    const all = [
      ...tests(rows, alphabet.rows, (row) => alphabet.nameOfRow(row)),
      ...tests(columns, [0, alphabet.kinds.length + 1], (column) => alphabet.nameOfColumn(column)),
    ].sort();
    return (all.at(-1)?.startsWith("&") ? [...all.slice(0, -1), all.at(-1)!.slice(1)] : [...all, "."]).join(" ");
  });
  if (blocks.length === 0) return "[]";
  return blocks.length === 1 && /^[!&]/.test(blocks[0]!) ? `(${blocks[0]})` : either(blocks);
}
