/** From the explainer's failures to an error. */
import { faultIn, locateIn, type Run } from "../core/run.js";
import { quoteForMessage, type Expectation } from "../errors/expectation.js";
import type { Failure, Remark } from "../errors/failure.js";
import type { ErrorContext, LocatedError } from "../errors/located-error.js";
import { closestSpelling } from "../errors/spelling.js";

const LONGEST_QUOTED_WORD = 60;

/** Each once, oldest first. `masked` also gives those inside an expectation. */
function remarksOf(root: Failure, masked: boolean): Remark[] {
  const remarks = new Set<Remark>();
  const seen = new Set<Failure>();
  for (const pending: (Failure | undefined)[] = [root]; pending.length > 0;) {
    const failure = pending.pop();
    if (!failure || seen.has(failure)) continue;
    const { remark, inner, beside } = failure;
    seen.add(failure);
    if (remark) remarks.add(remark);
    pending.push(
      beside,
      masked || !remark || remark.type === "reason" || remark.type === "context" ? inner : undefined,
    );
  }
  return [...remarks].reverse();
}

function expectationsIn(remarks: Remark[]): Expectation[] {
  const distinct = new Map<string, Expectation>();
  for (const remark of remarks) {
    if (remark.type === "hidden" || remark.type === "reason" || remark.type === "context") continue;
    const expectation = { ...remark };
    delete expectation.keyword;
    distinct.set(JSON.stringify(expectation), expectation);
  }
  return [...distinct.values()];
}

export function describeAsPeggy(run: Run, failure: Failure, offset: number): LocatedError {
  const found = [...run.input.slice(offset, offset + 2)][0] ?? null;
  const expected = expectationsIn(remarksOf(failure, false));
  const message = failure.message ?? run.engine.message(expected, found);
  return faultIn(run, message, expected, found, locateIn(run, offset, found ? offset + 1 : offset));
}

export function describeAsFex(run: Run, failure: Failure, offset: number): LocatedError {
  const word = /\p{ID_Continue}{1,10000}|[^]/uy;
  word.lastIndex = offset;
  const found = word.exec(run.input)?.[0] ?? null;
  const quoted = found && found.length > LONGEST_QUOTED_WORD ? `${found.slice(0, LONGEST_QUOTED_WORD)}…` : found;
  const expected = expectationsIn(remarksOf(failure, false));
  const message = failure.message ?? run.engine.message(expected, quoted);
  const error = faultIn(run, message, expected, found, locateIn(run, offset, offset + (found?.length ?? 0)));

  const remarks = remarksOf(failure, true);
  error.reasons = [...new Set(remarks.flatMap((remark) => (remark.type === "reason" ? [remark.text] : [])))];
  const keywords = remarks.flatMap((remark) => (remark.type === "literal" && remark.keyword ? [remark.text] : []));
  // Sorted, so that a tie does not depend on the order in which they were tried.
  const meant = found && closestSpelling(found, keywords.sort());
  if (meant) error.reasons.push(`Did you mean ${quoteForMessage(meant)}?`);
  error.context = contextsOf(run, failure, offset);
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
