/** What must hold of any error's summary and opener. */
import type { ParseError } from "../../src/runtime/errors/parse-error.js";
import type { Source } from "../reference/source.js";
import type { Difference } from "./compare.js";

const CLOSERS = { "(": ")", "[": "]", "{": "}" };

export function summaryFault(error: ParseError, source: Source): Difference | undefined {
  const { message, summary, expected, opener } = error;
  if (!isSummary(error, source)) return { kind: "summary", got: summary, wanted: message };
  if (!opener) return undefined;
  const { start, end } = opener.location;
  const closer = CLOSERS[/[([{]/.exec(opener.text)![0]];
  const isOpen =
    source.quoted(start.offset, end.offset) === opener.text &&
    end.offset <= error.location.start.offset &&
    expected!.some((each) => each.type === "literal" && each.text.includes(closer));
  return isOpen ? undefined : { kind: "opener", got: opener, wanted: message };
}

/** It lists at most five things, and each was expected or stands for operators or operands. */
function isSummary({ message, summary, expected }: ParseError, source: Source): boolean {
  const names = [...new Set(expected?.map((each) => source.wording(each, message.endsWith("end of the part found."))))];
  if (summary === message) return !message.startsWith("Expected") || names.length <= 5;
  const worded = source.kind === "bytes" ? message : message.replace(/"\\[nr]"( found)?\.$/, "end of line$1.");
  if (names.length <= 5) return summary === worded;
  const end = worded.lastIndexOf(" but ");
  if (!summary.endsWith(worded.slice(end))) return false;
  const longestFirst = [...names, "an operator", "an expression"].sort((a, b) => b.length - a.length);
  let [rest, count] = [summary.slice("Expected ".length, end - worded.length), 0];
  for (; rest; count++) {
    const name = longestFirst.find((each) => rest.startsWith(each));
    if (!name) return false;
    rest = rest.slice(name.length).replace(/^,? or |^, /, "");
  }
  return count >= 1 && count <= 5;
}
