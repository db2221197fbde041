/** What an error of a `.fex` parser says to people: a short list of what was expected, and the bracket that is open. */
import { locateIn, type Run } from "../core/run.js";
import type { Expectation, Wording } from "../errors/expectation.js";
import type { Failure, Remark } from "../errors/failure.js";
import type { Opener } from "../errors/parse-error.js";
import { expectationsOf, remarkedIn, showsInner } from "./remarks.js";

const MOST_LISTED = 5;
const FEWEST_LISTED = 3;

/** The likeliest first. Signs and what is vague only fill up a list that was cut. */
const SUMMARY_RANKS: Record<"misspelt" | "needed" | "named" | "word" | "sign" | "vague", number> = {
  misspelt: 0,
  needed: 1,
  named: 2,
  word: 3,
  sign: 4,
  vague: 5,
};

export const OPERATOR_GROUP = "an operator";

/** The few of the `names` that a summary lists. `meant` is the keyword that was misspelt, it seems. */
export function summarize(failure: Failure, names: string[], wording: Wording, meant: string | undefined): string[] {
  if (names.length <= MOST_LISTED) return names;
  const groups = remarkedIn(failure, showsInner).flatMap(({ remark, inner }) =>
    remark.type === "group" && expectationsOf(inner).length > 0 ? [remark.name] : [],
  );
  // Newest first: what failed last belongs to the outermost construct, which could not do without it.
  const others = expectationsOf(failure, (remark) => showsInner(remark) && remark.type !== "group", true).reverse();
  const rankOf = (each: Expectation): number => summaryRank(each, each === others[0], meant);
  const listOf = (ranks: number): string[] => {
    const kept = others.filter((each) => rankOf(each) < ranks).sort((a, b) => rankOf(a) - rankOf(b));
    return [...new Set([...groups, ...kept.map((each) => wording(each))])];
  };
  const all = listOf(Infinity);
  const length = all.length > MOST_LISTED ? Math.max(listOf(SUMMARY_RANKS.sign).length, FEWEST_LISTED) : Infinity;
  const listed = all.slice(0, Math.min(length, MOST_LISTED)).sort();
  return listed.sort((a, b) => Number(a === OPERATOR_GROUP) - Number(b === OPERATOR_GROUP));
}

function summaryRank(expectation: Expectation, isLast: boolean, meant: string | undefined): number {
  const { misspelt, needed, named, word, sign, vague } = SUMMARY_RANKS;
  if (expectation.type === "end" || expectation.type === "other") return isLast ? needed : named;
  if (expectation.type === "any") return vague;
  if (expectation.type === "class")
    return !expectation.inverted && /^[)\]},;]+$/.test(expectation.parts.join("")) ? needed : vague;
  const { text } = expectation;
  if (text === meant) return misspelt;
  if (text.trim() === "") return text.includes("\n") ? word : vague;
  const closesOrSeparates = /^[)\]},;]|^:$|[)\]}]$/.test(text);
  return isLast || closesOrSeparates ? needed : /^\p{L}/u.test(text) ? word : sign;
}

/** The innermost opening bracket whose closing one is expected. */
export function openerOf(run: Run, failure: Failure): Opener | undefined {
  let innermost: Extract<Remark, { type: "opener" }> | undefined;
  for (const { remark, inner } of remarkedIn(failure, showsInner)) {
    if (remark.type !== "opener" || remark.start < (innermost?.start ?? 0)) continue;
    const closer = remark.text.includes("(") ? ")" : remark.text.includes("[") ? "]" : "}";
    const expected = expectationsOf(inner, (each) => showsInner(each) && each.type !== "opener");
    if (expected.some((each) => each.type === "literal" && each.text.includes(closer))) innermost = remark;
  }
  if (!innermost) return undefined;
  // A rule for the bracket may take white space before it.
  const start = run.input.indexOf(innermost.text, innermost.start);
  return start < 0
    ? undefined
    : { text: innermost.text, location: locateIn(run, start, start + innermost.text.length) };
}
