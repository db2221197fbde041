/** Lengths, parts, numbers and encodings. */
import { isUtf8 } from "node:buffer";
import type { Syntax } from "../../src/syntax/tree.js";
import { after, movedTo, withValue, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";
import { consume, skip, textAt } from "./tokens.js";

const MOST_BYTES = 1e9;

export const PART_ENDS = "A length ends the part here.";

/** The next `count` bytes, as a view. */
export function take(run: Run, length: unknown, site: Site): Result {
  const { offset } = site.cursor;
  if (!/^-?\d+$/.test(typeof length === "object" ? "" : String(length)))
    return run.fail(site, null, { message: "The length is no whole number." });
  const count = Number(length);
  const missing = offset + count - run.input.length;
  if (count < 0) return run.fail(site, null, { message: `The length ${count} is negative.` });
  if (count > MOST_BYTES)
    return run.fail(site, null, {
      message: `The length${count < 2 ** 53 ? ` ${count}` : ""} is more than a parse can read.`,
    });
  if (missing <= 0) return consume(site, run.input.substr(offset, count), run.source.between(offset, offset + count));
  const description = missing === 1 ? "1 more byte" : `${missing} more bytes`;
  return run.fail(movedTo(site, run.input.length), { type: "other", description });
}

export function within(run: Run, count: number, body: Syntax, site: Site): Result {
  const part = take(run, count, site);
  if (!part.ok) return part;
  const [outer, end] = [run.input, part.cursor.offset];
  const whole = (): Result => {
    const result = run.match(body, site);
    const rest = result.ok ? skip(run, after(site, result)) : result;
    if (!result.ok || !rest.ok) return rest;
    if (rest.cursor.offset === end) return { ...result, cursor: rest.cursor, first: result.first ?? part.first };
    return run.fail(after(site, rest), { type: "other", description: "end of the part" });
  };
  run.input = outer.slice(0, end);
  try {
    const [result, failures] = run.apart(whole);
    if (result.ok) return result;
    const explained = (failure) => ({ ...failure, reasons: [...failure.reasons, PART_ENDS] });
    run.failures.push(...failures.map((failure) => (failure.offset === end ? explained(failure) : failure)));
    return result;
  } finally {
    run.input = outer;
  }
}

/** For a name such as `i16le`. */
export function fixedNumber(run: Run, name: string, site: Site): Result {
  const [, letter, bits, order = ""] = /^([uif])(\d+)(be|le)?$/.exec(name)!;
  const float = bits === "32" ? "Float" : "Double";
  const integer = `${bits === "64" ? "Big" : ""}${letter === "u" ? "U" : ""}Int${bits}`;
  const method = `read${letter === "f" ? float : integer}${order.toUpperCase()}`;
  return withValue(take(run, Number(bits) / 8, site), ({ value }) => Buffer.from(value)[method]());
}

export function varint(run: Run, site: Site): Result {
  const start = textAt(run, /[\x80-\xff]*/y, site)!;
  const last = take(run, 1, movedTo(site, site.cursor.offset + start.length));
  if (!last.ok) return last;
  const bytes = run.input.slice(site.cursor.offset, last.cursor.offset);
  const value = [...bytes].reduceRight((sum, byte) => sum * 128n + BigInt(byte.charCodeAt(0) & 127), 0n);
  const message = `This integer is out of range: it must be between ${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}.`;
  return value <= Number.MAX_SAFE_INTEGER ? consume(site, bytes, Number(value)) : run.fail(site, null, { message });
}

export function decoded(run: Run, encoding: "utf8" | "latin1", body: Syntax, site: Site): Result {
  const [result, failures] = run.apart(() => run.match(body, site));
  const bytes = result.ok && Buffer.from(run.source.between(site.cursor.offset, result.cursor.offset));
  if (bytes && encoding === "utf8" && !isUtf8(bytes))
    return run.fail(site, null, { message: "These bytes are not valid UTF-8." });
  run.failures.push(...failures);
  return withValue(result, () => bytes.toString(encoding));
}
