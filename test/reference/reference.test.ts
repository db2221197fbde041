/** The evaluator is itself held to the case files. */
import { expect, test } from "vitest";
import { CASE_FILES } from "../support/case-files.js";
import { evaluateSide, WantedFailure } from "../support/cases.js";
import { CodeRunner } from "./code.js";
import { readGrammar, referenceParse } from "./index.js";

const MAX_INPUT = 200;

for (const { title, files, checks } of CASE_FILES.flatMap(({ cases }) => cases)) {
  const parses = checks.flatMap((check) => (check.kind === "parse" ? check : []));
  if (parses.length === 0 || files.some(({ name }) => !name.endsWith(".fex"))) continue;

  test(title, async () => {
    const grammar = readGrammar(files);
    for (const { subject, wanted, line } of parses) {
      const [input, outcome] = [await evaluateSide(subject), await evaluateSide(wanted)];
      if (input.length > MAX_INPUT) continue;
      const verdict = referenceParse(grammar, input, {}, { blocksEndLines: true });
      const error = "error" in verdict ? (verdict.ways[0]![0] ?? verdict.error) : verdict.errors[0];
      if (!error)
        expect(verdict, line).toEqual({
          value: outcome,
          errors: [],
          comments: expect.anything(),
          pieces: expect.anything(),
        });
      else {
        const at = new CodeRunner(grammar, input, {}).source.positionAt(error.start);
        const isWanted = outcome instanceof WantedFailure && outcome.isMetBy(`${at.line}:${at.column}`, error.message);
        expect(isWanted, `${line}, but ${at.line}:${at.column}: ${error.message}`).toBe(true);
      }
    }
  });
}
