import { lineAndColumn, printable } from "./labels.js";
import { showInput, type ParserInput } from "./notation.js";
import type { RuleEvent, Tracer } from "./subject.js";

const DEEPEST_INDENT = 40;
const LONGEST_TEXT = 40;

export interface TraceView {
  /** The rules to show. All, if left out. */
  rules?: readonly string[] | undefined;
  /** For showing what was matched. A stream has none. */
  input?: ParserInput | undefined;
}

/** Writes a line as a rule is entered and one as it ends, or only the latter if nothing was shown in between. */
export function traceTree(writeLine: (line: string) => void, { rules, input }: TraceView): Tracer {
  let depth = 0;
  let unwritten: RuleEvent | null = null;

  const write = (level: number, { rule, location }: RuleEvent, rest = ""): void => {
    const indent = "  ".repeat(Math.min(level, DEEPEST_INDENT)) + (level > DEEPEST_INDENT ? `(${level}) ` : "");
    writeLine(`${indent}${printable(rule)} ${lineAndColumn(location.start)}${rest}`);
  };

  return (event) => {
    if (event.type === "alternative" || (rules && !rules.includes(event.rule.replace(/<.*/s, "")))) return;
    if (event.type === "enter") {
      if (unwritten) write(depth - 1, unwritten);
      unwritten = event;
      depth++;
    } else {
      unwritten = null;
      write(--depth, event, outcomeOf(event, input) + (event.reused ? " (reused)" : ""));
    }
  };
}

function outcomeOf({ type, location: { start, end } }: RuleEvent, input: ParserInput | undefined): string {
  if (type === "fail") return " failed";
  const outcome = `-${lineAndColumn(end)} matched`;
  if (input === undefined) return outcome;
  return `${outcome} ${showInput(input, { start: start.offset, end: end.offset }, LONGEST_TEXT)}`;
}
