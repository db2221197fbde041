/** What the reference evaluator works with. Nothing here is ever changed in place, so backtracking undoes nothing. */
import type { Span } from "../../src/ir/source.js";
import type { Expectation } from "../../src/runtime/errors/expectation.js";
import type { RuleSyntax, Syntax } from "../../src/syntax/tree.js";
import type { GrammarFile } from "./grammar.js";

export interface Rule {
  syntax: RuleSyntax;
  file: GrammarFile;
}

/** Where the parser stands, with all that backtracking gives back. */
export interface Cursor {
  offset: number;
  state: Readonly<Record<string, unknown>>;
  recovered: readonly Report[];
  comments: readonly Span[];
}

/** The names in reach of an expression. */
export interface Scope {
  file: GrammarFile;
  labels: Readonly<Record<string, unknown>>;
  parameters: ReadonlyMap<string, Argument>;
  /** The labels that are parameters, and were given a number. */
  constants?: readonly string[];
}

export interface Argument {
  node: Syntax;
  scope: Scope;
}

/** What a rule inherits from its caller. */
export interface Mode {
  skip: Rule | Argument | null;
  inToken: boolean;
}

export interface Site {
  cursor: Cursor;
  scope: Scope;
  mode: Mode;
  /** That of the current block. */
  indentation: string;
  operands: readonly Operand[];
}

/** What the reference at an edge of an operator stands for. */
export interface Operand {
  /** The references that lead there from the site: templates, their parameters, and last the rule's name. */
  path: readonly Syntax[];
  parse: (cursor: Cursor) => Result;
}

export interface Match {
  ok: true;
  value: unknown;
  cursor: Cursor;
  /** Where the first token starts; `null` if nothing was consumed. */
  first: number | null;
  /** What it adds to a syntax tree. */
  pieces: readonly Piece[];
}

/** A token, or with `pieces` a rule's node. Skipped text is what lies between them. */
export interface Piece extends Span {
  type: string;
  pieces?: readonly Piece[];
  /** The sequence whose `=> Name` made it, until a rule takes it for its own node. */
  madeBy?: Syntax;
}

export interface Mismatch {
  ok: false;
  hard: boolean;
  /** From `^` or `%fail`. A cut's failure has none. */
  complaint?: Failure;
}

export type Result = Match | Mismatch;

export interface Context {
  name: string;
  start: number;
}

/** One thing that went wrong at one place. */
export interface Failure {
  offset: number;
  expected: Expectation | null;
  /** The keyword that failed here, whatever `expected` calls it. */
  keyword?: string;
  /** The author's or the library's own words, in place of the default message. */
  message?: string;
  reasons: readonly string[];
  context: readonly Context[];
  /** The recoveries on the way here. */
  recovered: readonly Report[];
}

/** A `ParseError`, as plain data. One with a message of its own has only the fields that the language defines for it. */
export interface Report {
  message: string;
  start: number;
  end?: number;
  expected?: Expectation[];
  found?: string | null;
  reasons?: string[];
  context?: Context[];
  data?: unknown;
  /** It is that of an `%expect`. */
  isMissing?: true;
}

/** Thrown by `error()` and `expected()`. */
export class Raised {
  readonly report: Report;
  readonly recovered: readonly Report[];

  constructor(report: Report, recovered: readonly Report[]) {
    this.report = report;
    this.recovered = recovered;
  }
}

/** The evaluator has no answer: plain backtracking would take too long. */
export class NoVerdict extends Error {}

export const SOFT: Mismatch = { ok: false, hard: false };

export function empty(cursor: Cursor, value?: unknown): Match {
  return { ok: true, value, cursor, first: null, pieces: [] };
}

/** One match after another. */
export function joined(before: Match, after: Match, value: unknown = after.value): Match {
  const pieces = before.pieces.length > 0 ? before.pieces.concat(after.pieces) : after.pieces;
  return { ok: true, value, cursor: after.cursor, first: before.first ?? after.first, pieces };
}

/** Adds a match's value to a list of them. */
export function appended(items: Match, next: Match): Match {
  return joined(items, next, [...(items.value as unknown[]), next.value]);
}

export function withValue(result: Result, valueOf: (match: Match) => unknown): Result {
  return result.ok ? { ...result, value: valueOf(result) } : result;
}

/** From the first token to the last. An empty span sits where the parser stands. */
export function spanOf({ first, cursor }: Match): Span {
  return { start: first ?? cursor.offset, end: cursor.offset };
}

/** The fields are spelled out because a spread here is the costliest step of a parse. */
export function after({ scope, mode, indentation, operands }: Site, { cursor }: Pick<Match, "cursor">): Site {
  return { cursor, scope, mode, indentation, operands };
}

export function movedTo(site: Site, offset: number): Site {
  const { state, recovered, comments } = site.cursor;
  return after(site, { cursor: { offset, state, recovered, comments } });
}
