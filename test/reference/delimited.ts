/** The scanners that read up to a delimiter: comments, strings and stretches of text. Their sites are inside a token. */
import type { Syntax } from "../../src/syntax/tree.js";
import { complain } from "./errors.js";
import { after, joined, SOFT, withValue, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";
import { asText } from "./scanners.js";
import { consume, matchAt, textAt } from "./tokens.js";

/** Tries an argument, if it is given, at one place of a scan. Only a hard failure counts. */
function attempt(run: Run, node: Syntax | undefined, site: Site): Result {
  const [result, failures] = run.apart(() => (node ? run.match(node, site) : SOFT));
  if (!result.ok && result.hard) run.failures.push(...failures);
  return result;
}

/** Steps over one character; fails at the end of the input. */
function character(run: Run, site: Site): Result {
  const text = run.characterAt(site.cursor.offset);
  return text ? consume(site, text) : SOFT;
}

/** Up to `stop`, or else to the end of the input. The value has a part for each `ignore` and each other character. */
function upTo(run: Run, stop: Syntax, ignore: Syntax | undefined, site: Site): Result {
  const parts: unknown[] = [];
  for (let here = site; ;) {
    let step = attempt(run, ignore, here);
    if (!step.ok && step.hard) return step;
    if (!step.ok && !run.peek(stop, here).ok) step = character(run, here);
    if (!step.ok) return { ...consume(site, textBetween(run, site, here), parts), cursor: here.cursor };
    parts.push(step.value);
    here = after(here, step);
  }
}

function textBetween(run: Run, start: Site, end: Site): string {
  return run.input.slice(start.cursor.offset, end.cursor.offset);
}

export function until(run: Run, stop: Syntax, ignore: Syntax | undefined, site: Site): Result {
  const text = upTo(run, stop, ignore, site);
  if (!text.ok) return text;
  if (run.peek(stop, after(site, text)).ok) return { ...text, value: run.textOf(text) };
  run.match(stop, after(site, text));
  return SOFT;
}

export function balanced(run: Run, open: Syntax, close: Syntax, ignore: Syntax | undefined, site: Site): Result {
  const opening = run.match(open, site);
  if (!opening.ok) return opening;
  const start = after(site, opening);
  for (let depth = 1, here = start; ;) {
    let step: Result = SOFT;
    for (const node of [ignore, close, open]) {
      step = attempt(run, node, here);
      if (!step.ok && step.hard) return step;
      if (!step.ok) continue;
      depth += node === close ? -1 : node === open ? 1 : 0;
      break;
    }
    if (!step.ok) step = character(run, here);
    if (!step.ok || depth === 0) {
      const closing = run.match(close, here);
      return closing.ok && depth === 0
        ? joined(opening, closing, run.source.between(start.cursor.offset, here.cursor.offset))
        : SOFT;
    }
    here = after(here, step);
  }
}

/** From `open` over the first `close`. The value is that of `upTo`. */
function enclosed(run: Run, open: Syntax, close: Syntax, escape: Syntax | undefined, site: Site): Result {
  const opening = run.match(open, site);
  const inside = opening.ok ? upTo(run, close, escape, after(site, opening)) : opening;
  const closing = inside.ok ? run.match(close, after(site, inside)) : inside;
  return opening.ok && inside.ok && closing.ok ? joined(joined(opening, inside), closing, inside.value) : closing;
}

export function quoted(run: Run, open: Syntax, close: Syntax, escape: Syntax | undefined, site: Site): Result {
  const [result] = run.apart(() => enclosed(run, open, close, escape, site));
  if (result.ok || result.complaint)
    return withValue(result, ({ value }) =>
      run.source.kind === "bytes" ? Uint8Array.from(value, (byte) => byte.charCodeAt(0)) : asText(value),
    );
  const reasons = !result.hard && run.peek(open, site).ok ? ["This quoted text is never closed."] : [];
  run.fail(site, { type: "other", description: "quoted text" }, { reasons });
  return result;
}

export function lineComment(run: Run, open: Syntax, site: Site): Result {
  return comment(run, open, site, () => {
    const opening = run.match(open, site);
    if (!opening.ok) return opening;
    return joined(opening, consume(after(site, opening), textAt(run, /[^\r\n]*/y, after(site, opening))!));
  });
}

export function blockComment(run: Run, open: Syntax, close: Syntax, site: Site): Result {
  return comment(run, open, site, () => enclosed(run, open, close, undefined, site));
}

export function nestedComment(run: Run, open: Syntax, close: Syntax, site: Site): Result {
  return comment(run, open, site, () => balanced(run, open, close, undefined, site));
}

function comment(run: Run, open: Syntax, site: Site, parse: () => Result): Result {
  if (!run.peek(open, site).ok) return run.fail(site, { type: "other", description: "comment" });
  const [result] = run.apart(parse);
  return result.ok ? { ...result, value: run.textOf(result) } : complain(run, "This comment is never closed.", site);
}

export function string(run: Run, site: Site): Result {
  const expected = { type: "other", description: "string" } as const;
  const match = matchAt(run, /(["'])((?:\\\r\n|\\[^]|(?!\1)[^\\\r\n])*)(\1)?/y, site);
  if (!match) return run.fail(site, expected);
  const [text, quote, body, closing] = match;
  const value = stringValue(`${quote}${body}${quote}`);
  if (value !== undefined && closing) return consume(site, text, value);
  const reason = value === undefined ? "This string holds an invalid escape." : "This string is never closed.";
  return run.fail(site, expected, { reasons: [reason] });
}

/** Asks JavaScript what a string literal means. */
function stringValue(literal: string): string | undefined {
  try {
    return new Function(`"use strict"; return ${literal}`)();
  } catch {
    return undefined;
  }
}
