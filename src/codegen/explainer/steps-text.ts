/** The text of single steps. */
import { caselessSets } from "../../ir/case-folding.js";
import { regexRanges, type CharSet } from "../../ir/char-set.js";
import type { Input } from "../../ir/input.js";
import type { NodeOf } from "../../ir/nodes.js";
import { printRanges, printUnits } from "../../ir/print-sets.js";
import { ASCII, CODE_POINTS, CODE_UNITS, covers, difference, gapsOf } from "../../ir/ranges.js";
import type { Expectation } from "../../runtime/errors/expectation.js";
import { blockComment, quote } from "../text.js";

export const EMPTY = "emptyStep";

/** A call of the runtime's function for a step. */
export function form(name: string, ...args: (string | number | boolean | undefined)[]): string {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
  return `${name}Step(${given.map(String).join(", ")})`;
}

export function inOrder(steps: string[]): string {
  const items = steps.filter((step) => step !== EMPTY);
  return items.length > 0 ? combined("sequence", items) : EMPTY;
}

export function combined(name: string, steps: string[]): string {
  return steps.length === 1 ? steps[0]! : form(name, steps.join(", "));
}

export function caselessText({ text, dialect }: NodeOf<"caseless">): string {
  const sets = caselessSets(text, dialect);
  // Without the flag `u`, an ASCII letter matches just its two cases.
  if (/^\w+$/.test(text)) {
    const letters = sets.map((set, i) => (covers(ASCII, set.ranges) ? text[i] : regexClass(set, false)));
    return form("caseless", quote(text), `/${letters.join("")}/iy`);
  }
  const codePoints = sets.some((set) => set.codePoints);
  const classes = sets.map((set) => regexClass(set, codePoints));
  return form("caseless", quote(text), `/${classes.join("")}/${codePoints ? "u" : ""}y`);
}

export function caselessBytesText({ text }: NodeOf<"caseless">): string {
  return form("caselessBytes", quote(text));
}

function regexClass({ ranges }: CharSet, codePoints: boolean): string {
  const others = difference(codePoints ? CODE_POINTS : CODE_UNITS, ranges);
  return others.length < ranges.length
    ? `[^${regexRanges(others, codePoints)}]`
    : `[${regexRanges(ranges, codePoints)}]`;
}

export function classText({ set, expectation }: NodeOf<"class">, isReported: boolean, input: Input): string {
  const { ranges, codePoints, pattern } = set;
  const expected = isReported && expectation ? expectationText(expectation) : undefined;
  if (pattern) return form("pattern", `/${pattern.source}/${pattern.flags}y`, expected);
  const members = blockComment(codePoints ? printRanges(ranges, CODE_POINTS) : printUnits(ranges, input));

  return form("set", `[${gapsOf(ranges).join(", ")}] ${members}`, expected, codePoints || undefined);
}

function expectationText(expectation: Expectation): string {
  if (expectation.type === "literal")
    return `{ type: "literal", text: ${quote(expectation.text)}, ignoreCase: ${expectation.ignoreCase} }`;
  if (expectation.type !== "class") return '{ type: "any" }';
  const { parts, inverted, ignoreCase, unicode } = expectation;
  const written = parts.map((part) => (typeof part === "string" ? quote(part) : `[${part.map(quote).join(", ")}]`));
  const flags = (inverted ? "^" : "") + (ignoreCase ? "i" : "") + (unicode ? "u" : "");
  return `writtenClass([${written.join(", ")}]${flags ? `, ${quote(flags)}` : ""})`;
}
