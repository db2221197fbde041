import { regexRanges } from "../../ir/char-set.js";
import type { Dialect } from "../../ir/dialect.js";
import { TEXT } from "../../ir/input.js";
import { printUnits } from "../../ir/print-sets.js";
import { CODE_UNITS, intersection, UNITS_OR_END } from "../../ir/ranges.js";
import { caselessText, classText } from "../explainer/steps-text.js";
import type { ModuleScope } from "../module-scope.js";
import { quote, unitCode } from "../text.js";
import { conditionFor, scaleOf, wholeUnit } from "./conditions.js";
import { logCount, type Reading } from "./reading.js";

/** Beyond this, a call of `startsWith` is smaller, and no slower. */
const LONGEST_UNROLLED = 4;

export function textReading(scope: ModuleScope, { errors }: Dialect): Reading {
  const { input, streams } = scope;
  const scale = scaleOf(scope, unitCode, (set) => printUnits(set, TEXT));
  const hasText = (text: string): string =>
    streams ? `streamHasText($run, ${text}, pos)` : `${input}.startsWith(${text}, pos)`;
  return {
    types: { input: "string", match: "string", chunks: "ChunkSource", opened: "string" },
    aliases: () => [],
    open: () => "input",
    feed: () => "textFeed(chunks, options, $engine)",
    registers: [{ name: input, type: "string", initial: "run.input" }],
    replaceBy: (other) => `replaceInput(run, (${input} = ${other}));`,
    errors,
    engine: [],
    seek: (first) => `seekPattern(/[${regexRanges(intersection(first, CODE_UNITS), false)}]/g)`,

    units: input,
    isString: true,
    possible: UNITS_OR_END,
    end: `${input}.length`,
    peek: (source) =>
      streams ? "streamUnitAt($run, pos)" : `(pos < ${source()}.length ? ${source()}.charCodeAt(pos) : -1)`,
    laterMismatches(source, text) {
      if (streams || text.length > LONGEST_UNROLLED) return [`!${hasText(quote(text))}`];
      const differs = (i: number): string => `${source()}.charCodeAt(pos + ${i}) !== ${unitCode(text.charCodeAt(i))}`;
      const offsets = Array.from({ length: text.length - 1 }, (_, i) => i + 1);
      return [`pos + ${text.length} > ${source()}.length`, ...offsets.map(differs)];
    },
    hasText,
    previous: `previousCharacter(${input}, pos)`,
    lastUnit: () => ({ code: `${input}.charAt(pos - 1)`, type: "string", isText: true }),
    between: (_source, start, end) => ({ code: `${input}.slice(${start()}, ${end})`, type: "string", isText: true }),
    logCount,
    condition: (set, possible) => conditionFor(set, possible, scale),
    selectors: [wholeUnit(scale)],

    classStep: (node, isReported) => classText(node, isReported, TEXT),
    caselessStep: caselessText,
    sameStep: "sameTextStep",
  };
}
