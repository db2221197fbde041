/** The library's loops. */
import type { Syntax } from "../../src/syntax/tree.js";
import { firstOf, repeat } from "./expressions.js";
import { after, appended, empty, joined, SOFT, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";

export function list(run: Run, item: Syntax, separator: Syntax, site: Site): Result {
  const items = repeat(run, item, { min: 0, max: Infinity, delimiter: separator }, site);
  if (!items.ok || (items.value as unknown[]).length === 0) return items;
  const trailing = run.match(separator, after(site, items));
  if (trailing.ok) return joined(items, trailing, items.value);
  return trailing.hard ? trailing : items;
}

/** Fails, and says that `end` was expected. */
function missing(run: Run, end: Syntax, site: Site): Result {
  run.match(end, site);
  return SOFT;
}

export function lazy(run: Run, item: Syntax, end: Syntax, site: Site): Result {
  let items = empty(site.cursor, []);
  while (!run.peek(end, after(site, items)).ok) {
    const next = run.match(item, after(site, items));
    if (!next.ok) return next.hard ? next : missing(run, end, after(site, items));
    items = appended(items, next);
  }
  return items;
}

export function greedy(run: Run, item: Syntax, end: Syntax, site: Site): Result {
  let best: Result = SOFT;
  for (let items = empty(site.cursor, []); ;) {
    if (run.peek(end, after(site, items)).ok) best = items;
    else missing(run, end, after(site, items));
    const next = run.match(item, after(site, items));
    if (!next.ok) return next.hard ? next : best;
    items = appended(items, next);
  }
}

export function longest(run: Run, alternatives: Syntax[], site: Site): Result {
  let best: Result = SOFT;
  for (const alternative of alternatives) {
    const result = run.match(alternative, site);
    if (!result.ok && result.hard) return result;
    if (result.ok && (!best.ok || result.cursor.offset > best.cursor.offset)) best = result;
  }
  return best;
}

export function anyOrder(run: Run, items: Syntax[], site: Site): Result {
  const slots = items.map((item) => ({
    body: item.kind === "optional" || item.kind === "repeat" ? item.body : item,
    isMany: item.kind === "repeat",
    isNeeded: item.kind === "repeat" ? item.min !== null : item.kind !== "optional",
    values: [] as unknown[],
  }));
  for (let match = empty(site.cursor); ;) {
    const open = slots.filter(({ isMany, values }) => isMany || values.length === 0);
    const next = firstOf(open, ({ body, values }) => {
      const result = run.match(body, after(site, match));
      if (result.ok) values.push(result.value);
      return result;
    });
    if (next.ok) match = joined(match, next);
    else if (next.hard || slots.some(({ isNeeded, values }) => isNeeded && values.length === 0)) return next;
    else
      return {
        ...match,
        value: slots.map(({ isMany, values }) => (isMany ? values : values.length ? values[0] : null)),
      };
  }
}
