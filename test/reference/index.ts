/**
 * The reference evaluator: what a .fex grammar means, by plain backtracking over its syntax tree. It shares only the
 * reader and the wording of messages with the compiler, so compiled parsers can be held to it.
 */
import { catchRaised, decisive, reportOf } from "./errors.js";
import { markedRule, type Grammar } from "./grammar.js";
import { after, joined, Raised, type Report, type Site } from "./model.js";
import { callRule } from "./rules.js";
import { Run } from "./run.js";
import { endOfInput } from "./tokens.js";

export { readGrammar, type Grammar } from "./grammar.js";
export { NoVerdict, type Report } from "./model.js";

export type Verdict =
  /** The end was reached, maybe by recovering from errors. */
  | { value: unknown; errors: readonly Report[] }
  /** Several ways may lead to the error, each with its own recoveries. The language does not say which one counts. */
  | { error: Report; ways: (readonly Report[])[] };

/** Throws `NoVerdict`, and whatever the grammar's code throws. */
export function referenceParse(grammar: Grammar, input: string, options: object = {}): Verdict {
  const { root } = grammar;
  const run = new Run(grammar, input, options);
  const site: Site = {
    cursor: { offset: 0, state: run.code.initialState, recovered: [] },
    scope: { file: root, labels: {}, parameters: new Map() },
    mode: { skip: markedRule(root, "skip"), inToken: false },
    indentation: "",
    operands: [],
  };
  const outcome = catchRaised(() => {
    const result = callRule(run, root.rules[0]!, [], site);
    if (!result.ok) return result;
    const end = endOfInput(run, after(site, result));
    return end.ok ? { ...joined(result, end), value: result.value } : end;
  });
  if (outcome instanceof Raised) return { error: outcome.report, ways: [outcome.recovered] };
  if (outcome.ok) return { value: outcome.value, errors: outcome.cursor.recovered };
  const failures = decisive(run, outcome, run.failures, site);
  return { error: reportOf(run, failures), ways: failures.map(({ recovered }) => recovered) };
}
