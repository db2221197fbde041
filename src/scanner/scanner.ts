import { expectationMessage, type Expectation } from "../runtime/errors/expectation.js";
import { indexText, locationIn, type IndexedText, type SourceLocation } from "../runtime/errors/location.js";
import { ParseError } from "../runtime/errors/parse-error.js";
import { decodeEscapes } from "../runtime/library/escapes.js";
import { removeComments, scanBlock, type OpaqueSyntax } from "./blocks.js";
import { commentOpeningAt, scanComment, type CommentSyntax } from "./comments.js";
import {
  scanLineEnd,
  scanPattern,
  scanRepeated,
  scanRestOfLine,
  scanUpTo,
  wholeCharacterAt,
  type ScanPattern,
} from "./patterns.js";
import { scanDecimal, scanIdentifier, scanInteger, scanStringLiteral, scanWord } from "./tokens.js";

export interface ScannerOptions {
  /** Names the text in errors. */
  readonly source?: unknown;
  readonly comments?: readonly CommentSyntax[];
  /** The characters that open and close a string. Both kinds of quote by default. */
  readonly quotes?: string;
}

export interface ScanTextOptions {
  readonly trim?: boolean;
  readonly stripComments?: boolean;
}

export interface ScanListOptions {
  /** A comma by default. */
  readonly separator?: ScanPattern;
  /** Whether a separator may follow the last item. */
  readonly trailing?: boolean;
  readonly open?: ScanPattern;
  readonly close?: ScanPattern;
}

const ANY_CHARACTER_PATTERN = /./su;
const WHITE_SPACE_PATTERN = /\s+/;
const SPACE_IN_LINE_PATTERN = /[^\S\r\n]+/;
const BARE_VALUE_END_PATTERN = /[\s,;)\]}]/;

/** A cursor over a text, for parsers written by hand. A method that fails gives `null` or `false` and does not move. */
export class Scanner {
  readonly text: string;
  readonly #index: IndexedText;
  readonly #syntax: OpaqueSyntax;
  #at = 0;

  constructor(text: string, { source, comments = [], quotes = `"'` }: ScannerOptions = {}) {
    if (typeof text !== "string") throw new TypeError(`A Scanner reads a string, but was given ${typeof text}.`);
    if (comments.some(({ open }) => typeof open !== "string")) {
      throw new TypeError('A kind of comment is an object, such as { open: "//" }.');
    }
    if (comments.some(({ open, close }) => open === "" || close === "")) {
      throw new RangeError("The delimiters of a comment must not be empty.");
    }
    if (/[\ud800-\udfff]/.test(quotes)) throw new RangeError("Each quote must be a single UTF-16 unit.");
    this.text = text;
    this.#index = indexText(text, source);
    this.#syntax = { comments, quotes };
  }

  /** The cursor's offset. Keep it to `restore` it later. */
  get position(): number {
    return this.#at;
  }

  restore(position: number): void {
    if (!Number.isInteger(position) || position < 0 || position > this.text.length) {
      throw new RangeError(`Position ${position} is not an offset from 0 to ${this.text.length}.`);
    }
    this.#at = position;
  }

  /** Runs `read`, and goes back if it gives `null` or `false`, or throws. */
  attempt<T>(read: (scanner: this) => T): T {
    let resumeAt = this.#at;
    try {
      const result = read(this);
      if (result !== null && result !== false) resumeAt = this.#at;
      return result;
    } finally {
      this.#at = resumeAt;
    }
  }

  atEnd(): boolean {
    return this.#at === this.text.length;
  }

  /** At a line end, or at the end of the text. */
  atLineEnd(): boolean {
    return this.atEnd() || scanLineEnd(this.text, this.#at) >= 0;
  }

  /** What `match` would give, without moving. */
  peek(pattern: ScanPattern = ANY_CHARACTER_PATTERN): string | null {
    const end = scanPattern(this.text, this.#at, pattern);
    return end < 0 ? null : this.text.slice(this.#at, end);
  }

  /** Takes the text that the pattern matches here; without a pattern, one character. */
  match(pattern: ScanPattern = ANY_CHARACTER_PATTERN): string | null {
    return this.#take(scanPattern(this.text, this.#at, pattern));
  }

  /** Returns whether it moved. */
  skipWhile(pattern: ScanPattern): boolean {
    return this.readWhile(pattern) !== null;
  }

  skipTo(stop: ScanPattern): boolean {
    return this.readTo(stop) !== null;
  }

  skipOver(stop: ScanPattern): boolean {
    return this.readOver(stop) !== null;
  }

  skipLine(): boolean {
    return this.readLine() !== null;
  }

  /** Skips white space and comments, and returns whether it moved. Throws a `ParseError` at an unclosed comment. */
  skipSpace({ stopAtLineEnd = false }: { readonly stopAtLineEnd?: boolean } = {}): boolean {
    const start = this.#at;
    for (let at = start; ;) {
      at = scanRepeated(this.text, at, stopAtLineEnd ? SPACE_IN_LINE_PATTERN : WHITE_SPACE_PATTERN);
      const comment = commentOpeningAt(this.text, at, this.#syntax.comments);
      if (!comment) return (this.#at = at) > start;
      const end = scanComment(this.text, at, comment);
      if (end < 0) throw this.error("Unclosed comment.", at, at + comment.open.length);
      at = end;
    }
  }

  /** One or more matches in a row. */
  readWhile(pattern: ScanPattern): string | null {
    const end = scanRepeated(this.text, this.#at, pattern);
    return end > this.#at ? this.#take(end) : null;
  }

  /** The text before the next `stop`. The cursor ends before the `stop`. */
  readTo(stop: ScanPattern, options?: ScanTextOptions): string | null {
    return this.#take(scanUpTo(this.text, this.#at, stop), options);
  }

  /** The text before the next `stop`. The cursor ends after the `stop`. */
  readOver(stop: ScanPattern, options?: ScanTextOptions): string | null {
    const before = this.readTo(stop, options);
    if (before !== null) this.match(stop);
    return before;
  }

  /** The rest of the line, maybe empty. The cursor ends before the line end. */
  readToLineEnd(options?: ScanTextOptions): string {
    return this.#take(scanRestOfLine(this.text, this.#at), options)!;
  }

  /** The rest of the line. The cursor ends on the next line. Fails at the end of the text. */
  readLine(options?: ScanTextOptions): string | null {
    if (this.atEnd()) return null;
    const line = this.readToLineEnd(options);
    this.#take(scanLineEnd(this.text, this.#at));
    return line;
  }

  readIdentifier(): string | null {
    return this.#take(scanIdentifier(this.text, this.#at));
  }

  /** An optional sign and digits. Fails, rather than round, past the safe integers. */
  readInteger(radix = 10): number | null {
    if (!Number.isInteger(radix) || radix < 2 || radix > 36)
      throw new RangeError(`Radix ${radix} is not from 2 to 36.`);
    return this.attempt(() => {
      const integer = parseInt(this.#take(scanInteger(this.text, this.#at, radix)) ?? "", radix);
      return Number.isSafeInteger(integer) ? integer : null;
    });
  }

  readBigInt(): bigint | null {
    const digits = this.#take(scanInteger(this.text, this.#at, 10));
    return digits === null ? null : BigInt(digits);
  }

  readDecimal(): number | null {
    const digits = this.#take(scanDecimal(this.text, this.#at));
    return digits === null ? null : Number(digits);
  }

  /** A quoted string on one line, with JavaScript's escapes decoded. */
  readString(): string | null {
    const literal = this.#take(scanStringLiteral(this.text, this.#at, this.#syntax.quotes));
    return literal === null ? null : decodeEscapes(literal.slice(1, -1));
  }

  /** A string, or else at least one character up to `stop`, a comment or the end of the text. */
  readValue(stop: ScanPattern = BARE_VALUE_END_PATTERN): string | null {
    if (this.peek({ oneOf: this.#syntax.quotes })) return this.readString();
    const stops = [stop, ...this.#syntax.comments.map(({ open }) => open)];
    const end = scanUpTo(this.text, this.#at, stops);
    return this.#take(end < 0 ? this.text.length : end) || null;
  }

  /** The text inside a block that may nest. Delimiters in strings and comments do not count. */
  readBlock(open: string, close: string, options?: ScanTextOptions): string | null {
    if (open === "" || close === "") throw new RangeError("The delimiters of a block must not be empty.");
    const block = this.#take(scanBlock(this.text, this.#at, open, close, this.#syntax));
    return block === null ? null : this.#clean(block.slice(open.length, -close.length), options);
  }

  /** Zero or more items, with white space and comments allowed between the parts. Fails only on `open` or `close`. */
  readList<T>(readItem: (scanner: this) => T | null, options: ScanListOptions = {}): T[] | null {
    const { separator = ",", trailing = false, open = "", close } = options;
    return this.attempt(() => {
      if (this.match(open) === null) return null;
      const items: T[] = [];
      for (let more = true; more;) {
        const start = this.#at;
        if (items.length > 0 && !this.#matchSeparator(separator)) break;
        const item = this.#afterSpace(readItem);
        if (item === null && !trailing) this.#at = start;
        more = item !== null && (this.#at > start || items.length === 0);
        if (more) items.push(item!);
      }
      return close === undefined || this.#afterSpace(() => this.match(close)) !== null ? items : null;
    });
  }

  /** The text from an earlier position to the cursor. */
  textFrom(position: number, options?: ScanTextOptions): string {
    return this.#clean(this.text.slice(position, this.#at), options);
  }

  location(start = this.#at, end = start): SourceLocation {
    const clamp = (offset: number): number => Math.max(0, Math.min(offset, this.text.length));
    return locationIn(this.#index, clamp(start), clamp(end));
  }

  /** An error to throw: about the word or character at the cursor, or about the span given. */
  error(message: string, start = this.#at, end = start + (this.#foundAt(start)?.length ?? 0)): ParseError {
    return new ParseError(message, null, this.#foundAt(start), this.location(start, end), this.#index);
  }

  /** An error to throw: `Expected a name or a number but "?" found.` */
  expected(...descriptions: string[]): ParseError {
    const expectations = descriptions.map((description): Expectation => ({ type: "other", description }));
    const error = this.error(expectationMessage(expectations, this.#foundAt(this.#at)));
    error.expected = expectations;
    return error;
  }

  #foundAt(at: number): string | null {
    return this.text.slice(at, scanWord(this.text, at)) || wholeCharacterAt(this.text, at) || null;
  }

  /** After all space, after that in the line, or right here: the separator may be a line end or a space itself. */
  #matchSeparator(separator: ScanPattern): boolean {
    const read = (): string | null => this.match(separator);
    return (this.#afterSpace(read) ?? this.#afterSpace(read, true) ?? read()) !== null;
  }

  #afterSpace<T>(read: (scanner: this) => T | null, stopAtLineEnd = false): T | null {
    const start = this.#at;
    this.skipSpace({ stopAtLineEnd });
    const result = read(this);
    if (result === null) this.#at = start;
    return result;
  }

  #take(end: number, options?: ScanTextOptions): string | null {
    if (end < 0) return null;
    const start = this.#at;
    this.#at = end;
    return this.textFrom(start, options);
  }

  #clean(raw: string, options: ScanTextOptions | undefined): string {
    const kept = options?.stripComments ? removeComments(raw, this.#syntax) : raw;
    return options?.trim ? kept.trim() : kept;
  }
}
