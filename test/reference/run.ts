/** One parse in progress: the input, and the list of all that has failed so far. */
import type { Span } from "../../src/ir/source.js";
import type { Syntax } from "../../src/syntax/tree.js";
import type { Expectation } from "../../src/runtime/errors/expectation.js";
import { CodeRunner } from "./code.js";
import { evaluate } from "./expressions.js";
import type { Grammar } from "./grammar.js";
import {
  NoVerdict,
  SOFT,
  spanOf,
  type Failure,
  type Match,
  type Mismatch,
  type Result,
  type Scope,
  type Site,
} from "./model.js";
import type { Seed } from "./rules.js";
import type { Input, Source } from "./source.js";

const MAX_STEPS = 30_000;

export class Run {
  readonly grammar: Grammar;
  readonly source: Source;
  /** The source's text, as far as it can be seen: `%within` cuts it short. */
  input: string;
  readonly code: CodeRunner;
  /** The rules being parsed, outermost first. */
  readonly seeds: Seed[] = [];
  /** Where each line starts that some block has taken for its own, in any attempt so far. */
  readonly alignedLines = new Set<number>();

  /** Otherwise `%recover` and `%expect` are `%try`, as for a syntax tree. */
  recovers = true;
  /** Whether blocks recover by line, and whether one could have. */
  recoversLines = false;
  metRecoveringBlock = false;
  /** The `%recover` that is about to be matched as the item of a block. */
  lineItem: Syntax[] | undefined;
  /** Whether a comment that is matched now counts. */
  keepsComments = false;

  failures: Failure[] = [];
  #steps = 0;

  constructor(grammar: Grammar, input: Input, options: object) {
    this.grammar = grammar;
    this.code = new CodeRunner(grammar, input, options);
    this.source = this.code.source;
    this.input = this.source.text;
  }

  match(node: Syntax, site: Site): Result {
    if (++this.#steps > MAX_STEPS) throw new NoVerdict("Plain backtracking takes too long.");
    return evaluate(this, node, site);
  }

  node({ file }: Scope, name: string, fields: object, span: Span): object {
    const entries = file.syntax.nodes ?? this.grammar.root.syntax.nodes ?? [];
    const fixed = Object.entries({ type: name, ...span }).flatMap(([field, value]) => {
      const key = entries.findLast((entry) => entry.field === field)?.name;
      return key === null ? [] : [[key ?? field, value]];
    });
    return Object.fromEntries(fixed.toSpliced(1, 0, ...Object.entries(fields)));
  }

  withComments<T>(keeps: boolean, attempt: () => T): T {
    const outer = this.keepsComments;
    this.keepsComments = keeps;
    try {
      return attempt();
    } finally {
      this.keepsComments = outer;
    }
  }

  /** The match is a comment, in place of those inside it. */
  asComment(site: Site, parse: () => Result): Result {
    const result = parse();
    if (!this.keepsComments || !result.ok || result.first === null) return result;
    return { ...result, cursor: { ...result.cursor, comments: [...site.cursor.comments, spanOf(result)] } };
  }

  textOf(match: Match): Input {
    const { start, end } = spanOf(match);
    return this.source.between(start, end);
  }

  /** The code point at an offset; "" at the end. */
  characterAt(offset: number): string {
    const [character = ""] = this.input.slice(offset, offset + 2);
    return character;
  }

  failureAt({ cursor }: Site, expected: Expectation | null): Failure {
    return { offset: cursor.offset, expected, reasons: [], context: [], recovered: cursor.recovered };
  }

  fail(site: Site, expected: Expectation | null, details: Partial<Failure> = {}): Mismatch {
    this.failures.push({ ...this.failureAt(site, expected), ...details });
    return SOFT;
  }

  /** Runs an attempt, and hands over its failures instead of listing them. */
  apart<T>(attempt: () => T): [T, Failure[]] {
    const outer = this.failures;
    this.failures = [];
    try {
      return [attempt(), this.failures];
    } finally {
      this.failures = outer;
    }
  }

  /** Runs an attempt, and lists its failures in another form. */
  rewriting(attempt: () => Result, rewrite: (failure: Failure) => Failure): Result {
    const [result, failures] = this.apart(attempt);
    this.failures.push(...failures.map(rewrite));
    return result;
  }

  /** A lookahead: nothing in it counts, and no failure is hard. */
  peek(node: Syntax, site: Site): Result {
    const [result] = this.apart(() => this.match(node, site));
    return result.ok ? result : SOFT;
  }
}
