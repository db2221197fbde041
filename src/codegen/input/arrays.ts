/** What reading bytes and reading tokens have in common: the units lie in a typed array, up to `$end`. */
import { gapsOf, intersection, type Ranges } from "../../ir/ranges.js";
import { caselessBytesText } from "../explainer/steps-text.js";
import type { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";
import type { Reading } from "./reading.js";

const END = "$end";
const UNITS = "$units";

/** Beyond this, a call is smaller, and no slower. */
const LONGEST_UNROLLED = 8;

/** What the two kinds say for themselves. */
type Own = Pick<
  Reading,
  | "types"
  | "aliases"
  | "feed"
  | "errors"
  | "engine"
  | "logCount"
  | "between"
  | "sameAs"
  | "condition"
  | "selectors"
  | "classStep"
  | "sameStep"
> & {
  /** The type of the array of units, and the units that it may hold. */
  array: string;
  alphabet: Ranges;
  open(input: string, options: string): string;
  /** A unit as a number in the code. */
  label(unit: number): string;
};

export function arrayReading(scope: ModuleScope, { array, alphabet, open, label, ...own }: Own): Reading {
  const { input, streams } = scope;
  const unitAt = (source: string, at: string): string =>
    `(${at} < ${END} ? ${source}[${at}]${scope.defined} : ${streams ? "reachEnd($run)" : "-1"})`;
  const hasText = (text: string): string => `streamHasText($run, ${text}, pos)`;
  return {
    ...own,
    engine: ["readsArrays: true", ...own.engine],
    open: () => open("input", "options"),
    registers: [
      { name: input, type: own.types.input, initial: "run.input.items" },
      { name: UNITS, type: array, initial: "run.input.units" },
      { name: END, type: "number", initial: "run.input.length" },
    ],
    replaceBy: (other) =>
      `if ((${input} = ${other}) !== run.input.items) { replaceInput(run, ${open(input, "run.options")}); ` +
      `${UNITS} = run.input.units; ${END} = run.input.length; }`,
    seek: (first) => `seekMember(memberTable([${gapsOf(intersection(first, alphabet)).join(", ")}]))`,

    units: UNITS,
    isString: false,
    possible: [-1, alphabet[1]!],
    end: END,
    peek: (source) => unitAt(source(), "pos"),
    laterMismatches(source, text) {
      if (text.length > LONGEST_UNROLLED) return [`!${hasText(quote(text))}`];
      const later = Array.from({ length: text.length - 1 }, (_, i) => i + 1);
      return later.map((i) => `${unitAt(source(), `pos + ${i}`)} !== ${label(text.charCodeAt(i))}`);
    },
    hasText,
    previous: "pos - 1",
    lastUnit: () => ({ code: `String.fromCharCode(${UNITS}[pos - 1]${scope.defined})`, type: "string", isText: true }),

    caselessStep: caselessBytesText,
  };
}
