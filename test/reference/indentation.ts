/** Blocks of lines. Indentation is a text of spaces and tabs, and a deeper one starts with the shallower one. */
import type { Syntax } from "../../src/syntax/tree.js";
import { firstOf } from "./expressions.js";
import { after, appended, empty, joined, SOFT, type Match, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";
import { scanner } from "./scanners.js";
import { atNextToken, consume, endOfInput, textAt } from "./tokens.js";

export const MISALIGNED = "The indentation of this line matches no open block.";

export function lines(run: Run, item: Syntax, site: Site): Result {
  const margin = { ...site, indentation: "" };
  const before = lineEnds(run, 0, margin);
  const items = andThen(before, margin, (start) => block(run, item, 0, start));
  if (!items.ok) return items;
  const ends = andThen(items, margin, (end) => lineEnds(run, 0, end));
  const all = andThen(ends, margin, (end) => {
    const last = blankUpTo(run, end, (rest) => endOfInput(run, rest));
    return last.ok ? last : empty(end.cursor);
  });
  return all.ok ? { ...all, value: items.value } : all;
}

export function indented(run: Run, item: Syntax, site: Site): Result {
  return andThen(lineEnds(run, 1, site), site, (start) => {
    const indentation = indentationAt(run, start);
    return isDeeper(indentation, site.indentation)
      ? block(run, item, 1, { ...start, indentation })
      : run.fail(firstToken(run, start), { type: "other", description: "indented line" });
  });
}

export function nextLine(run: Run, item: Syntax, site: Site): Result {
  return andThen(lineEnds(run, 1, site), site, (start) => line(run, item, start));
}

function block(run: Run, item: Syntax, least: number, site: Site): Result {
  let items = empty(site.cursor, []);
  let next = line(run, item, site);
  if (!next.ok && least > 0) return next;
  for (; next.ok; next = nextLine(run, item, after(site, items))) items = appended(items, next);
  return next.hard ? next : items;
}

/** A shallower line is no error yet: it is for the blocks around this one. */
function line(run: Run, item: Syntax, site: Site): Result {
  if (run.apart(() => blankUpTo(run, site, (rest) => endOfInput(run, rest)))[0].ok) return SOFT;
  const indentation = indentationAt(run, site);
  if (isDeeper(site.indentation, indentation)) return SOFT;
  if (indentation !== site.indentation) return run.fail(firstToken(run, site), null, { message: MISALIGNED });
  run.alignedLines.add(firstToken(run, site).cursor.offset);
  return andThen(consume(site, indentation), site, (start) => run.match(item, start));
}

/** As many line ends as there are, with only blank text before each. */
function lineEnds(run: Run, least: number, site: Site): Result {
  for (let count = 0, match: Match = empty(site.cursor); ; count++) {
    const next = blankUpTo(run, after(site, match), (rest) => scanner(run, "newline", rest));
    if (!next.ok) return next.hard || count < least ? next : match;
    match = joined(match, next);
  }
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

/** Where an error in the line's indentation is reported. */
function firstToken(run: Run, site: Site): Site {
  return atNextToken(run, after(site, consume(site, indentationAt(run, site))));
}
