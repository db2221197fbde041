import { structuredPatch } from "diff";
import { toJson } from "../json.js";
import { lineAndColumn, printable } from "../labels.js";
import type { Subject, Tracer } from "../subject.js";
import type { Example, Expectation } from "./read.js";
import { expectationLines } from "./write.js";

/** Past this many changed lines a diff is slow to find and no help. */
const MOST_EDITS = 1000;

/** What the example would have to expect in order to pass. An exception from the grammar's code passes through. */
export function outcomeOf({ input, start, options, expected }: Example, parser: Subject, tracer?: Tracer): Expectation {
  const result = parser.tryParse(input, { ...options, ...(start && { startRule: start.text }), tracer });
  if (result.ok) return { value: toJson(result.value, "indented"), errors: [] };
  const checksPartial = "value" in result && expected.value !== null && expected.errors.length > 0;
  return {
    value: checksPartial ? toJson(result.value, "indented") : null,
    errors: result.errors.map(({ location, message }) =>
      `${lineAndColumn(location.start)} ${printable(message)}`.trimEnd(),
    ),
  };
}

export function isMet(expected: Expectation, actual: Expectation): boolean {
  const sameError = (error: string, index: number): boolean =>
    error === actual.errors[index] || error === actual.errors[index]!.split(" ")[0];
  if (expected.errors.length !== actual.errors.length || !expected.errors.every(sameError)) return false;
  if (expected.value === null || actual.value === null) return expected.value === actual.value;
  return sameData(exactData(expected.value), exactData(actual.value));
}

/** Lines that start with `-` for what was expected, `+` for what came, or a space. */
export function difference(expected: Expectation, actual: Expectation): string[] {
  const [before, after] = [expectationLines(expected), expectationLines(actual)];
  const textOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = structuredPatch("", "", textOf(before), textOf(after), "", "", options);
  const lines = patch
    ? patch.hunks.flatMap((hunk, index) => (index > 0 ? [" …", ...hunk.lines] : hunk.lines))
    : [...before.map((line) => `-${line}`), ...after.map((line) => `+${line}`)];
  return lines.map((line) => `${line[0]} ${line.slice(1)}`);
}

/** `JSON.parse` would round big integers, so numbers become strings first, and a mark tells the two kinds apart. */
function exactData(json: string): unknown {
  const exact = (number: string): string => (/^-?\d+$/.test(number) ? number : `${Number(number)}`);
  return JSON.parse(
    json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi, (token) =>
      token.startsWith('"') ? `"s${token.slice(1)}` : `"n${exact(token)}"`,
    ),
  );
}

/** Keeps its own stack, since values may be very deep. */
function sameData(first: unknown, second: unknown): boolean {
  const pairs: [unknown, unknown][] = [[first, second]];
  for (const [a, b] of pairs) {
    if (a === b) continue;
    if (!(a instanceof Object && b instanceof Object) || Array.isArray(a) !== Array.isArray(b)) return false;
    const fields = new Map(Object.entries(b));
    if (Object.keys(a).length !== fields.size) return false;
    for (const [key, value] of Object.entries(a)) pairs.push([value, fields.get(key)]);
  }
  return true;
}
