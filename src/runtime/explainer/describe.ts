/** From the explainer's failures to an error. */
import { faultIn, locateIn, type Run } from "../core/run.js";
import { describeExpectation, listingSentence, namesOf, quoteForMessage, type Wording } from "../errors/expectation.js";
import type { Failure } from "../errors/failure.js";
import type { ErrorContext, LocatedError } from "../errors/located-error.js";
import type { ParseError } from "../errors/parse-error.js";
import { closestSpelling } from "../errors/spelling.js";
import { expectationsOf, remarkedIn } from "./remarks.js";
import { openerOf, summarize } from "./summary.js";

const LONGEST_QUOTED_WORD = 60;

export function describeAsPeggy(run: Run, failure: Failure, offset: number): LocatedError {
  const [found = null] = run.input.slice(offset, offset + 2);
  const expected = expectationsOf(failure);
  const message = failure.message ?? run.engine.message(expected, found);
  return faultIn(run, message, expected, found, locateIn(run, offset, found ? offset + 1 : offset));
}

export function describeAsFex(run: Run<string>, failure: Failure, offset: number): LocatedError {
  const word = /\p{ID_Continue}{1,10000}|[^]/uy;
  word.lastIndex = offset;
  const found = word.exec(run.input)?.[0] ?? null;
  return describeFound(run, failure, offset, found, offset + (found?.length ?? 0), describeExpectation);
}

/** What was `found` lies between `offset` and `end`. */
export function describeFound(
  run: Run,
  failure: Failure,
  offset: number,
  found: string | null,
  end: number,
  wording: Wording,
  hasLines = true,
): ParseError {
  const text = found && found.length > LONGEST_QUOTED_WORD ? `${found.slice(0, LONGEST_QUOTED_WORD)}…` : found;
  const actual = wording(text === null ? { type: "end" } : { type: "literal", text, ignoreCase: false });
  const expected = expectationsOf(failure);
  const names = namesOf(expected, wording);
  const message = failure.message ?? listingSentence(names, actual);
  const error = faultIn(run, message, expected, found, locateIn(run, offset, end)) as ParseError;

  const remarks = remarkedIn(failure, () => true).map(({ remark }) => remark);
  error.reasons = [...new Set(remarks.flatMap((remark) => (remark.type === "reason" ? [remark.text] : [])))];
  const keywords = remarks.flatMap((remark) => (remark.type === "literal" && remark.keyword ? [remark.text] : []));
  // Sorted, so that a tie does not depend on the order in which they were tried.
  const meant = found ? closestSpelling(found, keywords.sort()) : undefined;
  if (meant) error.reasons.push(`Did you mean ${quoteForMessage(meant)}?`);
  error.context = contextsOf(run, failure, offset);
  const place = hasLines && (found === "\n" || found === "\r") ? "end of line" : actual;
  if (failure.message === undefined) error.summary = listingSentence(summarize(failure, names, wording, meant), place);
  const opener = openerOf(run, failure);
  if (opener) error.opener = opener;
  return error;
}

/** The contexts that enclose all of the failures, outermost first. */
function contextsOf(run: Run, root: Failure, offset: number): ErrorContext[] {
  const contexts: ErrorContext[] = [];
  for (let layer = new Set([root]); ;) {
    const within = new Set<Failure>();
    let shared: { name: string; start: number } | undefined;
    for (const { remark, inner, beside } of layer) {
      if (beside) layer.add(beside);
      if (!inner) return contexts;
      if (remark?.type !== "context") layer.add(inner);
      else if ((shared ??= remark).name === remark.name && shared.start === remark.start) within.add(inner);
      else return contexts;
    }
    if (!shared) return contexts;
    contexts.push({ name: shared.name, location: locateIn(run, shared.start, Math.max(shared.start, offset)) });
    layer = within;
  }
}
