import type { SourceLocation } from "./runtime/location.js";
import type { ParseError } from "./runtime/parse-error.js";

export interface TraceEvent {
  type: "enter" | "match" | "fail";
  rule: string;
  depth: number;
  location: SourceLocation;
  /** The result came from a memo, so there are no events from inside the rule. */
  reused: boolean;
}

export interface ParseOptions {
  startRule?: string | undefined;
  /** What errors call the input. */
  grammarSource?: unknown;
  tracer?: ((event: TraceEvent) => void) | undefined;
  /** The grammar's own options. */
  [name: string]: unknown;
}

/** A failed parse has a `value` if it recovered from all its errors. */
export type ParseResult<Value> = { ok: true; value: Value } | { ok: false; errors: ParseError[]; value?: Value };

export interface Match<Value> {
  value: Value;
  start: number;
  end: number;
}

export interface Completion {
  text: string;
  /** The offset from which `text` replaces the input. */
  start: number;
  tag?: string | undefined;
  score: number;
  description?: string | undefined;
  meta?: unknown;
}

type Chunk = string | Uint8Array;

/** The module that `load` gives. `Value` is the caller's word for what the start rule returns. */
export interface Parser<Value = unknown> {
  parse(input: string, options?: ParseOptions): Value;
  tryParse(input: string, options?: ParseOptions): ParseResult<Value>;
  accepts(input: string, options?: ParseOptions): boolean;
  match(input: string, options?: ParseOptions & { at?: number }): Match<Value> | null;
  matches(input: string, options?: ParseOptions): Iterable<Match<Value>>;
  replace(
    input: string,
    replacer: (value: Value, span: { start: number; end: number }) => string,
    options?: ParseOptions,
  ): string;
  complete(textBeforeCursor: string, options?: ParseOptions & { limit?: number }): Completion[];
  parseEach(chunks: AsyncIterable<Chunk> | Iterable<Chunk>, options?: ParseOptions): AsyncIterable<Value>;
  ParseError: typeof ParseError;
  SyntaxError: typeof ParseError;
  StartRules: readonly string[];
  /** What the grammar's module code exports. */
  [name: string]: unknown;
}
