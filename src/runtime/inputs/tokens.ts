/** The input of `#input tokens`. Each token's text and kind are looked up once, and together make its unit. */
import { reachEnd } from "../core/matching.js";
import { FAILED, type BaseOptions, type Run } from "../core/run.js";
import { displayWidth, keepFirstCharacters, visibleText } from "../errors/code-frame.js";
import type { SourceLocation, SourcePosition } from "../errors/location.js";
import { nameOfType, UnitArray } from "./unit-array.js";

export interface TokenPosition {
  line: number;
  column: number;
}

/** A lexer may know no position. */
export interface GivenPosition {
  line?: number | undefined;
  column?: number | undefined;
}

/** The object of `#input tokens({ … })`. */
export interface TokenFields<Token> {
  text?(token: Token): string | number | null | undefined;
  kind?(token: Token): string | number | null | undefined;
  location?(token: Token): GivenPosition | { start: GivenPosition; end?: GivenPosition } | null | undefined;
}

/** The number of each text and kind that a grammar names. A token's unit is its text's, above the bits of its kind's. */
export interface TokenAlphabet {
  exact: Map<unknown, number>;
  caseless: Map<unknown, number>;
  kinds: Map<unknown, number>;
  kindBits: number;
}

export interface TokenReader {
  alphabet: TokenAlphabet;
  fields: TokenFields<unknown>;
}

/** How many tokens a frame shows on each side of an error, and how many characters of each. */
const FRAME_TOKENS = 6;
const FRAME_TOKEN_WIDTH = 24;

/** How far back a token without a location looks for one, so that locating takes constant time. */
const LOCATION_REACH = 32;

/** A lexer's kinds are often an enum, and a number's `value` a number. */
function spelled(field: unknown): string | undefined {
  return typeof field === "string" ? field : typeof field === "number" ? String(field) : undefined;
}

export function textOfToken(token: unknown, fields: TokenFields<unknown> = {}): string | undefined {
  const plain = token as { text?: unknown; value?: unknown } | null | undefined;
  return spelled(fields.text ? fields.text(token) : (spelled(token) ?? plain?.text ?? plain?.value));
}

function kindOfToken(token: unknown, fields: TokenFields<unknown>): string | undefined {
  return spelled(fields.kind ? fields.kind(token) : (token as { type?: unknown } | null | undefined)?.type);
}

export function tokenAlphabet(texts: string[], lowered: string[], kinds: string[], kindBits: number): TokenAlphabet {
  const numbered = (names: string[], first: number): Map<unknown, number> =>
    new Map(names.map((name, index) => [name, first + index]));
  return {
    exact: numbered(texts, 1),
    caseless: numbered(lowered, 1 + texts.length),
    kinds: numbered(kinds, 1),
    kindBits,
  };
}

/** As text, it is the texts of its tokens, with spaces between them. */
export class TokenInput<Token = unknown> extends UnitArray<readonly Token[], Uint16Array> {
  declare readonly reader: TokenReader;

  constructor(
    tokens: readonly Token[],
    units: Uint16Array,
    reader: TokenReader,
    source: unknown,
    offset = 0,
    length: number = tokens.length,
  ) {
    super(tokens, units, length, source, offset);
    this.reader = reader;
  }

  upTo(end: number): TokenInput<Token> {
    return new TokenInput(this.items, this.units, this.reader, this.source, this.origin.offset, end);
  }

  itemsBetween(start: number, end: number): Token[] {
    return this.items.slice(start, end);
  }

  /** What a message calls a token. */
  nameOf(token: unknown): string {
    const { fields } = this.reader;
    const name = textOfToken(token, fields) ?? kindOfToken(token, fields) ?? token;
    return Object(name) === name ? nameOfType(name) : String(name);
  }

  slice(start: number, end: number = this.length): string {
    return Array.from(this.itemsBetween(start, Math.min(end, this.length)), (token) => this.nameOf(token)).join(" ");
  }

  startsWith(text: string, pos: number): boolean {
    return pos < this.length && this.nameOf(this.items[pos]) === text;
  }

  override locate(start: number, end: number): SourceLocation {
    const behind = (pos: number): SourcePosition => ({ ...this.positionAt(pos), ...this.#endBefore(pos) });
    const own = this.#spanOf(start);
    const first = own ? { ...this.positionAt(start), ...own.start } : behind(start);
    return { source: this.source, start: first, end: end > start ? behind(end) : { ...first } };
  }

  /** Tokens that a lexer has made up, such as those for indentation, often have no location. */
  #endBefore(pos: number): TokenPosition | undefined {
    let span;
    for (let at = pos - 1; !span && at >= Math.max(pos - LOCATION_REACH, 0); at--) span = this.#spanOf(at);
    return span?.end;
  }

  #spanOf(pos: number): { start: TokenPosition; end: TokenPosition } | undefined {
    if (pos < 0 || pos >= this.items.length) return undefined;
    const [token, { fields }] = [this.items[pos], this.reader];
    if (!fields.location && typeof token !== "object") return undefined;
    const given = Object(fields.location ? fields.location(token) : token);
    const start = tokenPosition(given) ?? (fields.location && tokenPosition(given.start));
    if (!start) return undefined;
    const lines = (textOfToken(token, fields) ?? "").split(/\r\n?|\n/);
    const column = (lines.length > 1 ? 1 : start.column) + lines[lines.length - 1]!.length;
    const end = fields.location && tokenPosition(given.end);
    return { start, end: end ?? { line: start.line + lines.length - 1, column } };
  }

  /**
   * ```text
   *   |
   *   | a.txt --verbose b.txt
   *   |                 ^^^^^
   * ```
   */
  frame({ start, end }: SourceLocation): string {
    const at = start.offset - this.origin.offset;
    if (!(at >= 0 && at <= this.length)) return "";
    const shown = (from: number, to: number): string[] =>
      Array.from(this.itemsBetween(Math.max(from, 0), to), (token) => {
        const name = this.nameOf(token);
        return visibleText(keepFirstCharacters(name.trim() ? name : JSON.stringify(name), FRAME_TOKEN_WIDTH));
      });
    const before = [...(start.offset > FRAME_TOKENS ? ["…"] : []), ...shown(at - FRAME_TOKENS, at), ""].join(" ");
    const after = shown(at, at + FRAME_TOKENS + 1);
    const marked = after.slice(0, Math.max(end.offset - start.offset, 1)).join(" ");
    const line = `\n  | ${before}${after.join(" ")}${at + after.length < this.length ? " …" : ""}`.trimEnd();
    return `\n  |${line}\n  | ${" ".repeat(displayWidth(before))}${"^".repeat(displayWidth(marked) || 1)}`;
  }
}

function tokenPosition(given: unknown): TokenPosition | undefined {
  const { line, col = 1, column = col } = Object(given) as Record<string, unknown>;
  return typeof line === "number" && typeof column === "number" ? { line, column } : undefined;
}

export function unitsOfTokens(tokens: readonly unknown[], { alphabet, fields }: TokenReader): Uint16Array {
  const { exact, caseless, kinds, kindBits } = alphabet;
  const [hasCaseless, hasTexts] = [caseless.size > 0, exact.size + caseless.size > 0];
  const units = new Uint16Array(tokens.length);
  for (let i = 0; i < tokens.length; i++) {
    const text = hasTexts ? textOfToken(tokens[i], fields) : undefined;
    const byText = exact.get(text) ?? (hasCaseless ? caseless.get(text?.toLowerCase()) : 0) ?? 0;
    const byKind = kindBits > 0 ? (kinds.get(kindOfToken(tokens[i], fields)) ?? 0) : 0;
    units[i] = (byText << kindBits) | byKind;
  }
  return units;
}

export function openTokens<Token>(
  input: readonly Token[],
  options: BaseOptions | undefined,
  reader: TokenReader,
): TokenInput<Token> {
  if (!Array.isArray(input)) throw new TypeError(`The input must be an array of tokens, not ${nameOfType(input)}.`);
  return new TokenInput<Token>(input, unitsOfTokens(input, reader), reader, options?.grammarSource);
}

function labelTokens(value: unknown): unknown[] {
  return Array.isArray(value) ? value.flatMap(labelTokens) : value === null || value === undefined ? [] : [value];
}

/** `%same`. A token without a text equals only itself. It logs as a counted loop over one token would. */
export function matchSameTokens(run: Run<TokenInput>, label: unknown, start: number): number {
  const { input } = run;
  const tokens = labelTokens(label);
  const identity = (token: unknown): unknown => textOfToken(token, input.reader.fields) ?? token;
  let pos = start;
  run.log.push({ kind: "count", min: tokens.length, max: tokens.length });
  for (const token of tokens) {
    if (pos === input.length) reachEnd(run);
    const passed = pos < input.length && Object.is(identity(token), identity(input.items[pos++]));
    run.log.push({ kind: "text", text: input.nameOf(token) });
    run.log.push({ kind: "test", passed });
    if (!passed) return FAILED;
  }
  return pos;
}
