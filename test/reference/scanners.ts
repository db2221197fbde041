/** The scanners of spaces, numbers, words and formats. */
import type { Syntax } from "../../src/syntax/tree.js";
import { FORMATS } from "./formats.js";
import { after, empty, joined, withValue, type Result, type Site } from "./model.js";
import type { Run } from "./run.js";
import { textOf } from "./source.js";
import { consume, matchAt, oneToken, token } from "./tokens.js";

interface Scanner {
  description: string;
  pattern: RegExp;
  isValid?: (match: RegExpExecArray) => boolean;
  convert?: (text: string) => unknown;
  /** It gives an integer, which is never rounded. */
  radix?: number;
}

const SCANNERS: Record<string, Scanner> = {
  newline: { description: "end of line", pattern: /\r\n?|\n/y },
  eol: { description: "end of line", pattern: /\r\n?|\n|$/y },
  spaces: { description: "space", pattern: /[ \t]+/y },
  ws: { description: "white space", pattern: /[\s\p{White_Space}]+/uy },
  nat: { description: "integer", pattern: /\d+/y, radix: 10 },
  int: { description: "integer", pattern: /[+-]?\d+/y, radix: 10 },
  hex: { description: "hexadecimal integer", pattern: /[\da-f]+/iy, radix: 16 },
  octal: { description: "octal integer", pattern: /[0-7]+/y, radix: 8 },
  binary: { description: "binary integer", pattern: /[01]+/y, radix: 2 },
  bigint: { description: "integer", pattern: /[+-]?\d+/y, convert: BigInt },
  float: { description: "number", pattern: /[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?/iy, convert: Number },
  ident: { description: "identifier", pattern: /[\p{ID_Start}_]\p{ID_Continue}*/uy },
  dashIdent: { description: "identifier", pattern: /[\p{ID_Start}_][\p{ID_Continue}-]*/uy },
  ...FORMATS,
};

export function scanner(run: Run, name: string, site: Site): Result {
  const { description, pattern, isValid = () => true, convert = String, radix } = SCANNERS[name]!;
  const expected = { type: "other", description } as const;
  const parse = (inside: Site) => {
    const match = matchAt(run, pattern, inside);
    if (!match || !isValid(match)) return run.fail(inside, expected);
    const [text] = match;
    if (!radix) return consume(inside, text, convert(text));
    const value = parseInt(text, radix);
    const message = outOfRange("This integer", Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    return Number.isSafeInteger(value) ? consume(inside, text, value) : run.fail(inside, expected, { message });
  };
  return token(run, site, parse, description);
}

export function scannerName(name: string): string | undefined {
  return SCANNERS[name]?.description;
}

type Numeric = number | bigint;

export function bounded(run: Run, number: Syntax, min: Numeric, max: Numeric, site: Site): Result {
  const [result, failures] = run.apart(() => run.match(number, site));
  if (result.ok && !isInRange(result.value as Numeric, min, max))
    return run.fail(site, null, { message: outOfRange(String(result.value), min, max) });
  run.failures.push(...failures);
  return result;
}

/** Only for a `bigint` are bounds of any size exact. */
function isInRange(value: Numeric, min: Numeric, max: Numeric): boolean {
  return typeof value === "bigint" ? min <= value && value <= max : Number(min) <= value && value <= Number(max);
}

function outOfRange(what: string, min: Numeric, max: Numeric): string {
  return `${what} is out of range: it must be between ${min} and ${max}.`;
}

export function same(run: Run, label: unknown, site: Site): Result {
  const { kind } = run.source;
  const parts = [label].flat(Infinity).filter((part) => part !== null && part !== undefined);
  if (kind === "tokens") return sameTokens(run, parts, site);
  const asBytes = (part) => (typeof part === "number" ? String.fromCharCode(part) : textOf(part));
  const text = kind === "bytes" ? parts.map(asBytes).join("") : asText(label);
  return run.input.startsWith(text, site.cursor.offset)
    ? withValue(consume(site, text), (match) => run.textOf(match))
    : run.fail(site, { type: "literal", text, ignoreCase: false });
}

function sameTokens(run: Run, tokens: unknown[], site: Site): Result {
  let match = empty(site.cursor);
  for (const wanted of tokens) {
    const text = run.source.textOfToken(wanted);
    const expected = { type: "literal", text: text ?? run.source.kindOfToken(wanted), ignoreCase: false } as const;
    const next = oneToken(
      run,
      (each) => (text === undefined ? each === wanted : run.source.textOfToken(each) === text),
      expected,
      after(site, match),
    );
    if (!next.ok) return next;
    match = joined(match, next);
  }
  return { ...match, value: run.textOf(match) };
}

export function near(run: Run, text: string, changes: Numeric, site: Site): Result {
  const wanted = [...text];
  const found = [...run.input.slice(site.cursor.offset)].slice(0, wanted.length);
  const differing = found.filter((character, index) => character !== wanted[index]);
  return text !== "" && found.length === wanted.length && differing.length <= changes
    ? consume(site, found.join(""))
    : run.fail(site, { type: "other", description: "similar text" });
}

/** The text that a value stands for: none for `null`, and a list's items joined. */
export function asText(value: unknown): string {
  return [value].flat(Infinity).join("");
}
