/** Holds a parser to the reference evaluator's values, errors, comments and order of effects. */
import { isDeepStrictEqual } from "node:util";
import type { ParseResult } from "../../src/core/parser.js";
import type { ParseError } from "../../src/runtime/errors/parse-error.js";
import { sorted } from "../reference/errors.js";
import { isMarked } from "../reference/grammar.js";
import { kindOf, NoVerdict, readGrammar, type Grammar, type Report, type Verdict } from "../reference/index.js";
import { shapeOf } from "../reference/recursion.js";
import { Source, type Input } from "../reference/source.js";
import { difference, type Difference, type Judge } from "./compare.js";
import { withoutHanging } from "./parsers.js";
import { summaryFault } from "./summaries.js";
import { asInput } from "./units.js";

type Oracle = (grammar: Grammar, input: Input, options: object) => Verdict;

export function oracleJudge(oracle: Oracle): Judge {
  return (files) => {
    const grammar = readGrammar(files);
    const answers = new Map<string, ReturnType<typeof ask>>();
    return (parser, text) => {
      const input = asInput(text, kindOf(grammar));
      if (!answers.has(text)) answers.set(text, ask(oracle, grammar, input));
      const wanted = answers.get(text);
      if (!wanted) return undefined;
      const log: unknown[] = [];
      const comments = () =>
        parser.parseWithComments(input, { log: [] }).comments.map(({ start, end }) => ({ start, end }));
      try {
        const result = withoutHanging(() => parser.tryParse(input, { log }));
        return (
          compare(result, wanted.verdict) ??
          (result.ok
            ? undefined
            : result.errors.map((error) => summaryFault(error, new Source(kindOf(grammar), input))).find(Boolean)) ??
          (waivesEffects(grammar) ? undefined : difference("effects", log, wanted.log)) ??
          (result.ok && parser.parseWithComments
            ? difference("comments", comments(), wanted.verdict.comments)
            : undefined)
        );
      } catch (error) {
        return { kind: `exception (${(error as Error).name})`, got: String(error), wanted: wanted.verdict };
      }
    };
  };
}

function ask(oracle: Oracle, grammar: Grammar, input: Input) {
  const log: unknown[] = [];
  try {
    return { verdict: oracle(grammar, input, { log }), log };
  } catch (error) {
    if (error instanceof NoVerdict) return undefined;
    throw error;
  }
}

function waivesEffects({ files }: Grammar): boolean {
  return files.some((file) =>
    file.rules.some((rule) => {
      const scope = { file, labels: {}, parameters: new Map() };
      return isMarked(rule, "memo") || (rule.syntax.parameters.length === 0 && shapeOf(rule, scope).grows);
    }),
  );
}

function compare(result: ParseResult<unknown>, verdict: Verdict): Difference | undefined {
  const errors = result.ok ? [] : result.errors;
  if ("value" in result !== "value" in verdict) {
    return {
      kind: "outcome",
      got: "value" in result ? { value: result.value } : errors.map(reportOf),
      wanted: verdict,
    };
  }
  if ("value" in verdict)
    return compareErrors(errors, verdict.errors) ?? difference("value", result.value, verdict.value);
  const differences = verdict.ways.map((way) => compareErrors(errors, [...way, verdict.error]));
  return differences.includes(undefined) ? undefined : differences[0];
}

/** A fault is listed once, however many constructs run into it. Each call of `error()` is a fault of its own. */
function withoutRepeats(reports: readonly Report[]): Report[] {
  const isOwn = (report: Report) => "data" in report && !report.message.startsWith("Expected");
  const isSame = (a: Report, b: Report) => a === b || (!isOwn(a) && a.start === b.start && a.message === b.message);
  return reports.filter((report, index) => reports.findIndex((other) => isSame(report, other)) === index);
}

function compareErrors(errors: ParseError[], all: readonly Report[]): Difference | undefined {
  const wanted = withoutRepeats(all);
  const reports = errors.map(reportOf).map((report, index) => withoutInsides(report, wanted[index]));
  if (reports.length !== wanted.length) return { kind: "number of errors", got: reports, wanted };
  for (const [index, report] of wanted.entries()) {
    const fields = ["start", "message", "end", "found", "expected", "reasons", "context", "data"] as const;
    const field = fields.find((name) => name in report && !isDeepStrictEqual(reports[index]![name], report[name]));
    if (field) return { kind: `error ${field}`, got: reports[index], wanted: report };
  }
  return undefined;
}

/** The language does not say whether the error of `e^"message"` keeps the reasons and contexts from inside `e`. */
function withoutInsides(report: Report, wanted: Report | undefined): Report {
  if (!wanted || wanted.expected) return report;
  const reasons = report.reasons!.filter((reason) => wanted.reasons?.includes(reason));
  return { ...report, reasons, context: report.context!.slice(0, wanted.context?.length) };
}

function reportOf({ message, location, expected, found, reasons, context, data }: ParseError): Report {
  return {
    message,
    start: location.start.offset,
    end: location.end.offset,
    expected: sorted(expected ?? []),
    found,
    reasons: sorted(reasons),
    context: context.map(({ name, location }) => ({ name, start: location.start.offset })),
    data,
  };
}
