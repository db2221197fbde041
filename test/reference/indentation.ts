/** Blocks of lines. Indentation is a text of spaces and tabs, and a deeper one starts with the shallower one. */
import type { Syntax } from "../../src/syntax/tree.js";
import { firstOf } from "./expressions.js";
import { recoverStray, recoveryOf } from "./line-recovery.js";
import { after, appended, empty, joined, SOFT, withValue, type Match, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";
import { scanner } from "./scanners.js";
import { consume, endOfInput, textAt } from "./tokens.js";

const MISALIGNED = "The indentation of this line matches no open block.";

export function lines(run: Run, item: Syntax, site: Site): Result {
  const margin = { ...site, indentation: "" };
  const items = andThen(lineEnds(run, 0, margin), margin, (start) => block(run, item, 0, start));
  if (!items.ok) return items;
  const ends = andThen(items, margin, (end) => lineEnds(run, 0, end));
  const all = andThen(ends, margin, (end) => blankRest(run, end) ?? empty(end.cursor));
  return withValue(all, () => items.value);
}

export function indented(run: Run, item: Syntax, site: Site): Result {
  return andThen(lineEnds(run, 1, site), site, (start) => {
    const indentation = indentationAt(run, start);
    return isDeeper(indentation, site.indentation)
      ? block(run, item, 1, { ...start, indentation })
      : run.fail(behindIndentation(run, start), { type: "other", description: "indented line" });
  });
}

export function nextLine(run: Run, item: Syntax, site: Site): Result {
  return andThen(lineEnds(run, 1, site), site, (start) => line(run, item, start));
}

function block(run: Run, item: Syntax, least: number, site: Site): Result {
  const recovery = recoveryOf(item, site.scope);
  run.metRecoveringBlock ||= !!recovery;
  const one = (start: Site) => line(run, item, start, run.recoversLines ? recovery?.args : undefined);
  let items = empty(site.cursor, []);
  let next = one(site);
  if (!next.ok && least > 0) return next;
  for (; next.ok; next = andThen(lineEnds(run, 1, after(site, items)), site, one)) items = appended(items, next);
  return next.hard ? next : items;
}

/** `recovery` holds the arguments of the item's `%recover`, if the block recovers by line. */
function line(run: Run, item: Syntax, site: Site, recovery?: Syntax[]): Result {
  if (blankRest(run, site)) return SOFT;
  const indentation = indentationAt(run, site);
  if (indentation === site.indentation) {
    run.alignedLines.add(site.cursor.offset);
    run.lineItem = recovery;
    return andThen(consume(site, indentation), site, (start) => run.match(item, start));
  }
  // A shallower line is left to the blocks around this one. A line whose item failed does match its block.
  if (isDeeper(site.indentation, indentation)) return SOFT;
  if (!run.alignedLines.has(site.cursor.offset)) run.fail(behindIndentation(run, site), null, { message: MISALIGNED });
  return recovery ? recoverStray(run, MISALIGNED, site) : SOFT;
}

/** As many line ends as there are, with only blank text before each. */
function lineEnds(run: Run, least: number, site: Site): Result {
  for (let count = 0, match: Match = empty(site.cursor); ; count++) {
    const next = blankUpTo(run, after(site, match), (rest) => scanner(run, "newline", rest));
    if (!next.ok) return next.hard || count < least ? next : match;
    match = joined(match, next);
  }
}

/** The rest of the input, if that is blank. Like a lookahead, it expects nothing. */
function blankRest(run: Run, site: Site): Match | undefined {
  const [result] = run.apart(() => blankUpTo(run, site, (rest) => endOfInput(run, rest)));
  return result.ok ? result : undefined;
}

/** Spaces and tabs are blank even if the skip rule does not take them. Where it does, they are in no span. */
function blankUpTo(run: Run, site: Site, end: (site: Site) => Result): Result {
  return firstOf(["", indentationAt(run, site)], (spaces) => andThen(consume(site, spaces), site, end));
}

function andThen(before: Result, site: Site, parse: (site: Site) => Result): Result {
  if (!before.ok) return before;
  const next = parse(after(site, before));
  return next.ok ? joined(before, next) : next;
}

function indentationAt(run: Run, site: Site): string {
  return textAt(run, /[ \t]*/y, site)!;
}

function isDeeper(inner: string, outer: string): boolean {
  return inner !== outer && inner.startsWith(outer);
}

function behindIndentation(run: Run, site: Site): Site {
  return after(site, consume(site, indentationAt(run, site)));
}
