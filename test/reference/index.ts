/**
 * The reference evaluator: what a .fex grammar means, by plain backtracking over its syntax tree. It shares only the
 * reader and the wording of messages with the compiler, so compiled parsers can be held to it.
 */
import type { Span } from "../../src/ir/source.js";
import { catchRaised, decisive, reportOf } from "./errors.js";
import { markedRule, type Grammar } from "./grammar.js";
import { after, NoVerdict, Raised, type Piece, type Report, type Site } from "./model.js";
import { callRule } from "./rules.js";
import { Run } from "./run.js";
import type { Input } from "./source.js";
import { atNextToken, endOfInput } from "./tokens.js";
import { treeOf, type PlainNode } from "./trees.js";

export { kindOf, readGrammar, type Grammar } from "./grammar.js";
export { NoVerdict, type Report } from "./model.js";

export type Verdict =
  /** The end was reached, maybe by recovering from errors. */
  | { value: unknown; errors: readonly Report[]; comments: readonly Span[]; pieces: readonly Piece[] }
  /** Several ways may lead to the error, each with its own recoveries. The language does not say which one counts. */
  | { error: Report; ways: (readonly Report[])[] };

export interface Conditions {
  /** Where the parse starts. */
  from?: number;
  /** The caller's word that nothing but another line can follow a block. Only then is recovery by line known here. */
  blocksEndLines?: boolean;
}

/** Throws `NoVerdict`, and whatever the grammar's code throws. */
export function referenceParse(
  grammar: Grammar,
  input: Input,
  options: object = {},
  conditions: Conditions = {},
): Verdict {
  const run = new Run(grammar, input, options);
  run.recoversLines = conditions.blocksEndLines ?? false;
  const verdict = verdictOf(run, conditions.from ?? 0);
  // What needs no recovery at all must parse as if lines did not recover.
  const isClean = "value" in verdict && verdict.errors.length === 0;
  if (run.metRecoveringBlock && !run.recoversLines && !isClean) throw new NoVerdict("A block may recover by line.");
  return verdict;
}

/** The syntax tree of an input that parses with no recovery. Throws as `referenceParse` does. */
export function referenceTree(grammar: Grammar, input: string, options: object = {}): PlainNode | undefined {
  const run = new Run(grammar, input, options);
  run.recovers = false;
  const verdict = verdictOf(run, 0);
  return "value" in verdict
    ? treeOf(grammar.root.rules[0]!, verdict.pieces, verdict.comments, input.length)
    : undefined;
}

function verdictOf(run: Run, from: number): Verdict {
  const { root } = run.grammar;
  const site: Site = {
    cursor: { offset: from, state: run.code.initialState, recovered: [], comments: [] },
    scope: { file: root, labels: {}, parameters: new Map() },
    mode: { skip: markedRule(root, "skip"), inToken: false },
    indentation: "",
    operands: [],
  };
  const outcome = catchRaised(() => {
    const result = callRule(run, root.rules[0]!, [], site);
    if (!result.ok) return result;
    const end = endOfInput(run, after(site, result));
    if (!end.ok) return end;
    const { comments } = atNextToken(run, after(site, result)).cursor;
    return { ...result, cursor: { ...end.cursor, comments } };
  });
  if (outcome instanceof Raised) return { error: outcome.report, ways: [outcome.recovered] };
  if (outcome.ok) {
    const { value, cursor, pieces } = outcome;
    return { value, errors: cursor.recovered, comments: cursor.comments, pieces };
  }
  const failures = decisive(run, outcome, run.failures, site);
  return { error: reportOf(run, failures), ways: failures.map(({ recovered }) => recovered) };
}
