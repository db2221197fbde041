import fc from "fast-check";
import peggy from "peggy";
import { expect, test } from "vitest";
import { indexText, locationIn } from "../../src/runtime/errors/location.js";
import { PeggyError } from "../../src/runtime/errors/peggy-error.js";

const reference = peggy.generate('S = "a" / "b\\n" / [^x-z\\]] "!" / Named / !. "?"\nNamed "a name" = "x" "y"');

test("format gives what Peggy's gives, for any span and kind of source", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."ab\n\n\t😀", "\r\n"), maxLength: 60, size: "max" });
  const embedded = new peggy.GrammarLocation("outer.md", { offset: 900, line: 98, column: 7 });
  const sources = fc.constantFrom("in.txt", undefined, null, embedded);
  fc.assert(
    fc.property(texts, fc.nat(), fc.nat(), sources, (text, start, end, source) => {
      const index = indexText(text, source, true);
      const location = locationIn(index, start % (text.length + 1), end % (text.length + 1));
      const ours = new PeggyError("No.", [], null, location, index);
      const theirs = new reference.SyntaxError("No.", [], null, location);
      const other = { source: "other", text: "?" };
      for (const given of [[], [other], [other, { source, text }]])
        expect(ours.format(given)).toBe(theirs.format(given));
      expect(ours.format()).toBe(theirs.format([{ source, text }]));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each(["", "z", "xz", "\0", "\u0301", "aa"])("buildMessage and name are Peggy's for the input %j", (input) => {
  expect.assertions(2);
  try {
    reference.parse(input);
  } catch (error) {
    expect(PeggyError.buildMessage(error.expected, error.found)).toBe(error.message);
    expect(new PeggyError(error.message, error.expected, error.found, error.location).name).toBe(error.name);
  }
});

test("format finds its own line in a part of a stream", () => {
  const index = indexText("b?", "s", true, { offset: 50, line: 9, column: 3 });
  expect(new PeggyError("No.", [], "?", locationIn(index, 1, 2), index).format()).toBe(
    "Error: No.\n --> s:9:4\n  |\n9 |   b?\n  |    ^",
  );
});

test("format names only the place when the line does not exist", () => {
  const start = { offset: 99, line: 9, column: 1 };
  const error = new PeggyError("No.", null, null, { source: "s", start, end: start }, indexText("a", "s"));
  expect(error.format()).toBe("Error: No.\n at s:9:1");
});
