import type { ParseError } from "../runtime/errors/parse-error.js";
import type { ChunkSource, StreamChunk } from "../runtime/extras/chunks.js";
import type { ParsedComment } from "../runtime/extras/comments.js";
import type { Completion } from "../runtime/extras/completion.js";
import type { SearchMatch } from "../runtime/extras/search.js";
import type { TraceEvent } from "../runtime/extras/tracing.js";
import type { NodeVisitor } from "../runtime/extras/visiting.js";
import type { ParseOutcome } from "../runtime/parsing.js";
import type { EditableTree } from "../runtime/tree/syntax-tree.js";

export type { Completion, SearchMatch as Match, TraceEvent };

export interface ParseOptions {
  startRule?: string | undefined;
  /** What errors call the input. */
  grammarSource?: unknown;
  tracer?: ((event: TraceEvent) => void) | undefined;
  /** The grammar's own options. */
  [name: string]: unknown;
}

/** A failed parse has a `value` if it recovered from all its errors. */
export type ParseResult<Value> = ParseOutcome<Value, ParseError>;

type ChunkOf<Input> = Input extends string
  ? StreamChunk
  : Input extends readonly (infer Token)[]
    ? Input | Token
    : Input;

type AnyNode = Record<string, unknown>;

/** The module that `load` gives. `Value` and `Input` are the caller's word for what the start rule returns and reads. */
export interface Parser<Value = unknown, Input = string> {
  parse(input: Input, options?: ParseOptions): Value;
  tryParse(input: Input, options?: ParseOptions): ParseResult<Value>;
  accepts(input: Input, options?: ParseOptions): boolean;
  match(input: Input, options?: ParseOptions & { at?: number }): SearchMatch<Value> | null;
  matches(input: Input, options?: ParseOptions): Iterable<SearchMatch<Value>>;
  replace(
    input: string,
    replacer: (value: Value, span: { start: number; end: number }) => string,
    options?: ParseOptions,
  ): string;
  parseRange(input: Input, start: number, end: number, options?: ParseOptions): Value;
  parseWithComments(input: Input, options?: ParseOptions): { value: Value; comments: ParsedComment<Input>[] };
  walk(value: unknown, visitor: NodeVisitor<Record<string, AnyNode>, AnyNode>): void;
  childrenOf(node: unknown): AnyNode[];
  parseTree(input: string, options?: ParseOptions): EditableTree;
  complete(textBeforeCursor: string, options?: ParseOptions & { limit?: number }): Completion[];
  parseEach(chunks: ChunkSource<ChunkOf<Input>>, options?: ParseOptions): AsyncIterable<Value>;
  ParseError: typeof ParseError;
  SyntaxError: typeof ParseError;
  StartRules: readonly string[];
  /** What the grammar's module code exports. */
  [name: string]: unknown;
}
