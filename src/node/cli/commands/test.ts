import { extname } from "node:path";
import { locationOf, type SourceFile } from "../../../ir/source.js";
import { inputKindOf } from "../../../resolve/lookup.js";
import type { Unit } from "../../../resolve/unit.js";
import { Coverage } from "../../../tools/examples/coverage.js";
import { difference, isMet, outcomeOf } from "../../../tools/examples/judge.js";
import { ExamplesError, readExamples, type Example, type Expectation } from "../../../tools/examples/read.js";
import { withExpectations } from "../../../tools/examples/write.js";
import { printable } from "../../../tools/labels.js";
import { markedEncoding } from "../../decode.js";
import { statOf } from "../../files.js";
import { attempt, Failure, report, UsageError } from "../failure.js";
import type { GrammarFlags } from "../flags.js";
import { loadParser } from "../loading.js";
import { readBytes, readSource } from "../read.js";
import { startProblem, unitOf } from "../rules.js";
import { paint, print } from "../terminal.js";
import { replaceFiles } from "../write.js";

export interface TestFlags extends GrammarFlags {
  update?: boolean;
  coverage?: boolean;
}

const HOW_TO_START = 'Write a line "## a name" and a line "> an input" there; --update adds the result.';

export async function test(grammars: string[], flags: TestFlags): Promise<void> {
  const mistaken = grammars.find((path) => extname(path) === ".examples");
  if (mistaken) throw new UsageError(`Name the grammar, not ${mistaken}: its examples are found beside it.`);
  for (const grammar of grammars) {
    await attempt(() =>
      testGrammar(readSource(grammar, flags.encoding), flags).catch((error: unknown) => {
        throw error instanceof ExamplesError ? new Failure(error.message) : error;
      }),
    );
  }
}

async function testGrammar(grammar: SourceFile, flags: TestFlags): Promise<void> {
  const unit = unitOf(grammar, flags.encoding);
  const { file, examples } = examplesFor(unit, flags);
  const starts = examples.flatMap(({ start }) => {
    const problem = start && startProblem(start.text, unit);
    if (problem) throw new ExamplesError(problem, file, start);
    return start?.text ?? [];
  });
  const { parser, blame } = await loadParser(unit, flags, { starts, coverage: flags.coverage });
  const coverage = flags.coverage ? new Coverage() : undefined;

  const updates = new Map<Example, Expectation>();
  const tally = { passed: 0, updated: 0, failed: 0 };
  for (const example of examples) {
    const title = `"${printable(example.name)}" (${file.path}:${locationOf({ file, ...example.heading }).start.line})`;
    try {
      const actual = outcomeOf(example, parser, coverage?.tracer);
      if (isMet(example.expected, actual)) tally.passed++;
      else if (flags.update) tally.updated = updates.set(example, actual).size;
      else throw mismatch(title, example.expected, actual);
    } catch (error) {
      tally.failed++;
      report(blame(error, `the example ${title}`));
    }
  }

  if (updates.size > 0) rewrite(file.path, withExpectations(file.text, updates));
  const counts = Object.entries(tally).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
  await print(`${file.path}: ${paint(process.stdout, tally.failed > 0 ? "red" : "green", counts.join(", "))}`);
  if (coverage) await print(coverage.report(grammar, unit.syntax));
}

function examplesFor(unit: Unit, { encoding }: TestFlags): { file: SourceFile; examples: Example[] } {
  const { path } = unit.file;
  const examplesPath = `${path.slice(0, path.length - extname(path).length)}.examples`;
  if (!statOf(examplesPath)) throw new Failure(`There is no file ${examplesPath}. ${HOW_TO_START}`);
  const file = readSource(examplesPath, encoding);
  const examples = readExamples(file, inputKindOf(unit));
  if (examples.length === 0) throw new Failure(`${examplesPath} checks nothing. ${HOW_TO_START}`);
  return { file, examples };
}

function mismatch(title: string, expected: Expectation, actual: Expectation): Failure {
  const heading =
    expected.value === null && expected.errors.length === 0
      ? `The example ${title} expects nothing. --update adds what it gives:`
      : `The example ${title} failed (- expected, + got):`;
  const lines = difference(expected, actual).map((line) =>
    line.startsWith(" ") ? line : paint(process.stderr, line.startsWith("+") ? "green" : "red", line),
  );
  return new Failure([heading, ...lines].join("\n  "));
}

/** A file that has a byte-order mark keeps it, and its encoding. Any other is written in UTF-8. */
function rewrite(path: string, text: string): void {
  const encoding = markedEncoding(readBytes(path));
  const bytes = Buffer.from(encoding ? `\uFEFF${text}` : text, encoding?.startsWith("utf-16") ? "utf16le" : "utf8");
  replaceFiles(new Map([[path, encoding === "utf-16be" ? bytes.swap16() : bytes]]));
}
