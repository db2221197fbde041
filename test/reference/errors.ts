/** From failures to an error, and recovery from it. */
import type { Syntax } from "../../src/syntax/tree.js";
import type { Expectation } from "../../src/runtime/errors/expectation.js";
import { closestSpelling } from "../../src/runtime/errors/spelling.js";
import { PART_ENDS } from "./bytes.js";
import {
  empty,
  movedTo,
  Raised,
  type Context,
  type Cursor,
  type Failure,
  type Mismatch,
  type Report,
  type Result,
  type Site,
} from "./model.js";
import type { Run } from "./run.js";
import { atNextToken, skip } from "./tokens.js";

/** A hard failure in the author's words, at the next token. */
export function complain(run: Run, message: string, site: Site): Mismatch {
  const start = atNextToken(run, site);
  // This one stays if `%try` drops the message.
  run.fail(start, null);
  return { ok: false, hard: true, complaint: { ...run.failureAt(start, null), message } };
}

export function explain(run: Run, body: Syntax, reason: string, site: Site): Result {
  const start = atNextToken(run, site).cursor.offset;
  const explained = (failure: Failure) =>
    failure.offset > start ? failure : { ...failure, reasons: [...failure.reasons, reason] };
  const result = run.rewriting(() => run.match(body, site), explained);
  return !result.ok && result.complaint ? { ...result, complaint: explained(result.complaint) } : result;
}

export function inContext(run: Run, body: Syntax, name: string, site: Site): Result {
  const context = { name, start: atNextToken(run, site).cursor.offset };
  const enclosed = (failure: Failure) => ({ ...failure, context: [context, ...failure.context] });
  const [result, failures] = run.apart(() => run.match(body, site));
  // What fails right at the end of a match is no longer inside it.
  const end = result.ok ? result.cursor.offset : -1;
  run.failures.push(...failures.map((failure) => (failure.offset > end ? enclosed(failure) : failure)));
  return !result.ok && result.complaint ? { ...result, complaint: enclosed(result.complaint) } : result;
}

/** The failures that make up the error. */
export function decisive(run: Run, { complaint }: Mismatch, failures: Failure[], site: Site): Failure[] {
  // A count whose minimum is above its maximum fails although none of its items does.
  if (!complaint && failures.length === 0) return [run.failureAt(site, null)];
  return complaint ? [complaint] : farthest(failures);
}

export function farthest(failures: Failure[]): Failure[] {
  const offset = Math.max(...failures.map((failure) => failure.offset));
  const last = failures.filter((failure) => failure.offset === offset);
  // What fails at a missing token counts only if nothing else fails there.
  const causes = last.filter(({ recovered }) => !(recovered.at(-1)?.isMissing && recovered.at(-1)!.start === offset));
  return causes.length > 0 ? causes : last;
}

export function reportOf(run: Run, failures: Failure[]): Report {
  const start = failures[0]!.offset;
  const context = failures.map((failure) => [...failure.context]).reduce(sharedContext);
  const given = failures.flatMap((failure) => failure.reasons);
  const message = failures.find((failure) => failure.message !== undefined)?.message;
  if (message !== undefined) return { message, start, context, reasons: sortedSet(given) };

  const expected = sortedSet(failures.flatMap((failure) => failure.expected ?? []));
  const word = run.source.kind === "text" ? /^\p{ID_Continue}+/u.exec(run.input.slice(start))?.[0] : undefined;
  const endsPart = given.includes(PART_ENDS);
  const end = endsPart ? start : start + (word ?? run.characterAt(start)).length;
  const found = end > start ? run.source.quoted(start, end) : null;
  const keywords = failures.flatMap(({ keyword }) => keyword ?? []);
  const meant = found && closestSpelling(found, sortedSet(keywords));
  const reasons = sortedSet([...given, ...(meant ? [`Did you mean "${meant}"?`] : [])]);
  return { message: run.source.message(expected, found, endsPart), start, end, expected, found, reasons, context };
}

function sharedContext(a: Context[], b: Context[]): Context[] {
  const length = a.findIndex(({ name, start }, index) => name !== b[index]?.name || start !== b[index].start);
  return length < 0 ? a : a.slice(0, length);
}

function keyOf(item: Expectation | string): string {
  if (typeof item === "string") return item;
  if (item.type === "class") return JSON.stringify([item.parts, item.inverted, item.ignoreCase, item.unicode]);
  return item.type === "literal"
    ? `"${item.ignoreCase} ${item.text}`
    : `${item.type} ${"description" in item ? item.description : ""}`;
}

export function sorted<T extends Expectation | string>(items: readonly T[]): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}

function sortedSet<T extends Expectation | string>(items: T[]): T[] {
  return sorted([...new Map(items.map((item) => [keyOf(item), item])).values()]);
}

export function catchRaised(attempt: () => Result): Result | Raised {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Raised) return error;
    throw error;
  }
}

export function expectPart(run: Run, body: Syntax, site: Site): Result {
  const [result, failures] = run.apart(() => run.match(body, site));
  run.failures.push(...failures);
  if (result.ok) return result;
  const start = atNextToken(run, site).cursor.offset;
  const found = decisive(run, result, failures, site);
  if (found[0]!.offset > start || !run.apart(() => skip(run, site))[0].ok) return result;
  if (result.complaint) run.failures.push(result.complaint);
  const report = {
    ...reportOf(
      run,
      found.map((failure) => ({ ...failure, offset: start })),
    ),
    isMissing: true,
  } as const;
  const { offset, recovered } = site.cursor;
  const value = run.node(site.scope, "Error", { message: report.message }, { start: offset, end: offset });
  return empty({ ...site.cursor, recovered: [...recovered, report] }, value);
}

export function recover(run: Run, body: Syntax, sync: Syntax, site: Site): Result {
  const resume = (offset: number) => findSync(run, sync, movedTo(site, offset)).cursor;
  return recoverBy(run, () => run.match(body, site), resume, site);
}

/** `resume` is given the offsets of the error and of the first token. */
export function recoverBy(
  run: Run,
  attempt: () => Result,
  resume: (offset: number, first: number) => Cursor,
  site: Site,
): Result {
  const [outcome, failures] = run.apart(() => catchRaised(attempt));
  const asItWas = () => {
    run.failures.push(...failures);
    if (outcome instanceof Raised) throw outcome;
    return outcome;
  };
  if (!(outcome instanceof Raised) && outcome.ok) return asItWas();

  const report = outcome instanceof Raised ? outcome.report : reportOf(run, decisive(run, outcome, failures, site));
  const start = atNextToken(run, site).cursor.offset;
  const cursor = resume(Math.max(report.start, start), start);
  if (cursor.offset <= start) return asItWas();
  const value = run.node(site.scope, "Error", { message: report.message }, { start, end: cursor.offset });
  return { ...empty({ ...cursor, recovered: [...cursor.recovered, report] }, value), first: start };
}

/** Steps over skipped text whole, and over all else a character at a time. */
export function findSync(run: Run, sync: Syntax, from: Site): { cursor: Cursor; ranOut?: true } {
  for (let site = from; ;) {
    const result = run.peek(sync, site);
    if (result.ok) return result;
    const { offset } = atNextToken(run, site).cursor;
    if (offset === run.input.length) return { cursor: movedTo(site, offset).cursor, ranOut: true };
    site = movedTo(site, offset + run.characterAt(offset).length);
  }
}
