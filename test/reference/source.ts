/** What differs between text, bytes and tokens, apart from the terminals. */
import type { InputKind } from "../../src/ir/input.js";
import {
  BYTE_ESCAPED,
  describeExpectation,
  listingSentence,
  namesOf,
  type Expectation,
} from "../../src/runtime/errors/expectation.js";

export type Input = string | Uint8Array | readonly unknown[];

export class Source {
  readonly kind: InputKind;
  readonly input: Input;
  /** A character for each unit. Those of tokens mean nothing. */
  readonly text: string;
  /** The functions of `#input tokens({ … })`. */
  readonly #fields;

  constructor(kind: InputKind, input: Input, fields = {}) {
    this.kind = kind;
    this.input = input;
    this.text = kind === "tokens" ? "\0".repeat(input.length) : textOf(input);
    this.#fields = fields;
  }

  /** What `$e` gives. */
  between(start: number, end: number): Input {
    return this.input.slice(start, end);
  }

  textOfToken(token): string | undefined {
    return spelled(this.#fields.text?.(token) ?? spelled(token) ?? token?.text ?? token?.value);
  }

  kindOfToken(token): string | undefined {
    return spelled(this.#fields.kind ? this.#fields.kind(token) : token?.type);
  }

  /** A stretch as a message quotes it. */
  quoted(start: number, end: number): string {
    if (this.kind !== "tokens") return this.text.slice(start, end);
    return this.between(start, end)
      .map((token) => this.textOfToken(token) ?? this.kindOfToken(token) ?? String(token))
      .join(" ");
  }

  wording(expectation: Expectation, endsPart = false): string {
    if (expectation.type === "end" && endsPart) return "end of the part";
    if (expectation.type === "any" && this.kind !== "text") return this.kind === "bytes" ? "any byte" : "any token";
    return describeExpectation(expectation, this.kind === "bytes" ? BYTE_ESCAPED : undefined);
  }

  message(expected: Expectation[], found: string | null, endsPart = false): string {
    const wording = (each: Expectation) => this.wording(each, endsPart);
    const actual = wording(found === null ? { type: "end" } : { type: "literal", text: found, ignoreCase: false });
    return listingSentence(namesOf(expected, wording), actual);
  }

  /** The end of a span lies behind its last token, and not at the next. */
  positionAt(offset: number, isEnd = false) {
    const { kind, input, text } = this;
    if (kind === "text") return { offset, ...lastPlaceIn(text.slice(0, offset), text[offset]) };
    const isBehind = isEnd || offset === input.length;
    const token = kind === "tokens" ? input[isBehind ? offset - 1 : offset] : undefined;
    const { line, col, column = col } = (token && this.#fields.location?.(token)) ?? Object(token);
    if (line === undefined) return { offset, line: 1, column: offset + 1 };
    const length = lastPlaceIn(isBehind ? (this.textOfToken(token) ?? "") : "");
    return { offset, line: line + length.line - 1, column: length.column + (length.line > 1 ? 0 : column - 1) };
  }
}

function spelled(field: unknown): string | undefined {
  return ["string", "number"].includes(typeof field) ? String(field) : undefined;
}

function lastPlaceIn(text: string, next?: string) {
  const lines = text.split(next === "\n" ? /\r\n|\n|\r(?!$)/ : /\r\n|\n|\r/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function textOf(input: string | Uint8Array): string {
  return typeof input === "string" ? input : Buffer.from(input).toString("latin1");
}
