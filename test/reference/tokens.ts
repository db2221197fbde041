/** Skipping, and the terminals. */
import type { ClassPart, SyntaxOf } from "../../src/syntax/tree.js";
import type { Expectation } from "../../src/runtime/errors/expectation.js";
import { markedRule } from "./grammar.js";
import { after, empty, movedTo, type Failure, type Match, type Mode, type Result, type Site } from "./model.js";
import { callRule } from "./rules.js";
import type { Run } from "./run.js";

export type Terminal = SyntaxOf<"literal" | "keyword" | "class" | "any" | "regex">;

export const IN_TOKEN: Mode = { skip: null, inToken: true };

/** Applies the skip rule until it stops advancing. Fails only if that rule fails hard. */
export function skip(run: Run, site: Site): Result {
  const rule = site.mode.skip;
  let { cursor } = site;
  while (rule) {
    const inside = { ...site, cursor, mode: IN_TOKEN };
    const once = () =>
      "syntax" in rule ? callRule(run, rule, [], inside) : run.match(rule.node, { ...inside, scope: rule.scope });
    const [step, failures] = run.apart(() => run.withComments(true, once));
    if (!step.ok && step.hard) {
      run.failures.push(...failures);
      return step;
    }
    if (!step.ok || step.cursor.offset === cursor.offset) break;
    cursor = step.cursor;
  }
  return empty(cursor);
}

/** Where the next token would start, which is where failures are reported. */
export function atNextToken(run: Run, site: Site): Site {
  const [skipped] = run.apart(() => skip(run, site));
  return skipped.ok ? after(site, skipped) : site;
}

/** Skips, then parses with skipping off. A token that matches nothing gives the skipped text back. `type` names its leaf. */
export function token(run: Run, site: Site, parse: (inside: Site) => Result, type = "text"): Result {
  const skipped = skip(run, site);
  if (!skipped.ok) return skipped;
  const start = skipped.cursor.offset;
  const result = parse({ ...after(site, skipped), mode: IN_TOKEN });
  if (!result.ok) return result;
  const end = result.cursor.offset;
  if (end > start) return { ...result, first: start, pieces: [{ type, start, end }] };
  return empty({ ...result.cursor, offset: site.cursor.offset, comments: site.cursor.comments }, result.value);
}

export function consume(site: Site, text: string, value: unknown = text): Match {
  if (!text) return empty(site.cursor, value);
  const [start, end] = [site.cursor.offset, site.cursor.offset + text.length];
  return { ok: true, value, cursor: movedTo(site, end).cursor, first: start, pieces: [{ type: "text", start, end }] };
}

export function endOfInput(run: Run, site: Site): Result {
  return token(run, site, (inside) =>
    inside.cursor.offset === run.input.length ? empty(inside.cursor) : run.fail(inside, { type: "end" }),
  );
}

export function terminal(run: Run, node: Terminal, site: Site): Result {
  const parse = (inside: Site) => {
    const details: Partial<Failure> = node.kind === "keyword" ? { keyword: node.text } : {};
    if (run.source.kind === "tokens" && node.text !== "")
      return oneToken(run, (each) => hasText(node, run.source.textOfToken(each)), expectationOf(node), inside, details);
    const text = terminalText(run, node, inside);
    if (text === undefined) return run.fail(inside, expectationOf(node), details);
    if (run.source.kind === "bytes" && !("text" in node)) return consume(inside, text, text.charCodeAt(0));
    if (node.kind !== "keyword") return consume(inside, text);
    const isPartOfWord = isWordCharacter(run, movedTo(inside, inside.cursor.offset + text.length));
    return isPartOfWord ? run.fail(inside, expectationOf(node), details) : consume(inside, text, node.text);
  };
  return token(run, site, parse, "text" in node ? node.text : "text");
}

export function oneToken(
  run: Run,
  fits: (token: unknown) => boolean,
  expected: Expectation,
  site: Site,
  details = {},
): Result {
  const { offset } = site.cursor;
  const next = run.source.input[offset];
  return offset < run.input.length && fits(next)
    ? { ...consume(site, run.input[offset]), value: next }
    : run.fail(site, expected, details);
}

function hasText(node: Terminal, text: string | undefined): boolean {
  if (!("text" in node)) return true;
  return node.ignoreCase ? text?.toLowerCase() === node.text.toLowerCase() : text === node.text;
}

/** Of bytes, only ASCII letters have another case. */
function caselessBytes(run: Run, node: Terminal, { cursor: { offset } }: Site): string | undefined {
  const cases = (byte: string) => (/[a-z]/i.test(byte) ? [byte.toLowerCase(), byte.toUpperCase()] : [byte]);
  const found = run.input.substr(offset, node.text?.length ?? 1);
  const isMember = (byte: string) => patternOf({ ...node, ignoreCase: false, inverted: false }).test(byte);
  const fits =
    "text" in node
      ? [...node.text].every((byte, index) => cases(byte).includes(found[index]))
      : found !== "" && cases(found).some(isMember) !== node.inverted;
  return fits ? found : undefined;
}

function terminalText(run: Run, node: Terminal, site: Site): string | undefined {
  if (run.source.kind === "bytes" && node.ignoreCase) return caselessBytes(run, node, site);
  if (node.kind === "regex") return regexText(run, patternOf(node), site);
  // Plain text is compared by code units, so it may end inside a surrogate pair.
  if ("text" in node && !node.ignoreCase)
    return run.input.startsWith(node.text, site.cursor.offset) ? node.text : undefined;
  return textAt(run, patternOf(node), site);
}

/** A sticky pattern, on the rest of the input alone. */
export function matchAt(run: Run, pattern: RegExp, { cursor }: Site): RegExpExecArray | null {
  pattern.lastIndex = 0;
  return pattern.exec(run.input.slice(cursor.offset));
}

export function textAt(run: Run, pattern: RegExp, site: Site): string | undefined {
  return matchAt(run, pattern, site)?.[0];
}

/** A sticky pattern that may look behind. Inside a surrogate pair the flag `u` makes it step back, which is no match. */
export function regexText(run: Run, pattern: RegExp, { cursor }: Site): string | undefined {
  pattern.lastIndex = cursor.offset;
  const match = pattern.exec(run.input);
  return match?.index === cursor.offset ? match[0] : undefined;
}

export function isWordCharacter(run: Run, site: Site): boolean {
  const rule = markedRule(site.scope.file, "word") ?? markedRule(run.grammar.root, "word");
  if (!rule) return (run.source.kind === "bytes" ? /\w/ : /\p{ID_Continue}/u).test(run.characterAt(site.cursor.offset));
  return run.apart(() => callRule(run, rule, [], { ...site, mode: IN_TOKEN }))[0].ok;
}

const escaped = (text: string) => [...text].map((one) => `\\u{${one.codePointAt(0)!.toString(16)}}`).join("");

function partPattern(part: ClassPart): string {
  if (typeof part === "string") return escaped(part);
  return Array.isArray(part) ? part.map(escaped).join("-") : part.property;
}

/** A terminal as a sticky regular expression. */
export function patternOf(node: Terminal): RegExp {
  if (node.kind === "any") return /./suy;
  if (node.kind === "regex") return new RegExp(node.source, `${node.flags.replace(/[gy]/g, "")}y`);
  const flags = node.ignoreCase ? "iuy" : "uy";
  if (node.kind !== "class") return new RegExp(escaped(node.text), flags);
  return new RegExp(`[${node.inverted ? "^" : ""}${node.parts.map(partPattern).join("")}]`, flags);
}

function expectationOf(node: Terminal): Expectation {
  if (node.kind === "any") return { type: "any" };
  if (node.kind === "regex") return { type: "other", description: `/${node.source}/${node.flags}` };
  if (node.kind !== "class") return { type: "literal", text: node.text, ignoreCase: node.ignoreCase };
  const parts = node.parts.map((part) => (typeof part === "string" || Array.isArray(part) ? part : part.property));
  return { type: "class", parts, inverted: node.inverted, ignoreCase: node.ignoreCase, unicode: false };
}
