import type { Rule, RuleText } from "../../ir/grammar.js";
import type { Input } from "../../ir/input.js";
import { printRule } from "../../ir/print.js";
import { lineComment } from "../text.js";

const LONGEST_LINE = 160;
const MOST_LINES = 60;
const LINE_END = /\r\n|[\n\r\u2028\u2029]/;

/** The lines that head a rule's function: the rule as its author wrote it, or its IR if nobody did. */
export function ruleComment(rule: Rule, input: Input): string[] {
  const { definition, origin, name } = rule;
  const lines = definition ? writtenLines(definition) : printRule(rule, input).split("\n");
  if (origin === "template" || origin === "library") lines.unshift(`${name}, from:`);
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES, Infinity, "  …");
  return lines.map((line) => lineComment(line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
}

/** Code of several lines is left out, since it stands elsewhere in the module. */
function writtenLines({ file, start, end, blocks }: RuleText): string[] {
  let [text, copied] = ["", start];
  for (const block of blocks.toSorted((a, b) => a.start - b.start)) {
    if (!LINE_END.test(file.text.slice(block.start, block.end))) continue;
    text += `${file.text.slice(copied, block.start)} … `;
    copied = block.end;
  }
  return (text + file.text.slice(copied, end)).trimEnd().split(LINE_END);
}
