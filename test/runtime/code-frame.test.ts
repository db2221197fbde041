import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { codeFrame } from "../../src/runtime/errors/code-frame.js";
import { indexText, locationIn } from "../../src/runtime/errors/location.js";
import { ParseError } from "../../src/runtime/errors/parse-error.js";

/** The frame, as lines, for the span between « and ». */
function frame(marked: string, source?: string) {
  const index = indexText(marked.replace(/[«»]/g, ""), source);
  return codeFrame(index, locationIn(index, marked.indexOf("«"), marked.indexOf("»") - 1)).split("\n");
}

describe("a code frame", () => {
  test.each(["\n", "\r\n", "\r"])("shows the line and its neighbours, with %j line ends", (lineEnd) => {
    expect(frame(["one", "two", "a «bad» b", "four", "five"].join(lineEnd), "in.txt")).toEqual([
      " --> in.txt:3:3",
      "  |",
      "2 | two",
      "3 | a bad b",
      "  |   ^^^",
      "4 | four",
    ]);
  });

  test("points into an empty text, and past the last line end", () => {
    expect(frame("«»")).toEqual([" --> 1:1", "  |", "1 |", "  | ^"]);
    expect(frame("a\n«»")).toEqual([" --> 2:1", "  |", "1 | a", "2 |", "  | ^"]);
  });

  test("does not take a final line end for another line", () => {
    expect(frame("«a»\n")).toEqual([" --> 1:1", "  |", "1 | a", "  | ^"]);
  });

  test("widens the gutter for the next line's number", () => {
    expect(frame(`${"\n".repeat(8)}«a»\nb`).slice(2)).toEqual([" 8 |", " 9 | a", "   | ^", "10 | b"]);
  });

  test("underlines a span of several lines to the end of its first", () => {
    expect(frame("a«bc\nde»f")[3]).toBe("  |  ^^");
  });

  test("stays on the line when the place is inside a CRLF", () => {
    expect(frame("ab\r«»\nc").slice(2)).toEqual(["1 | ab", "  |   ^", "2 | c"]);
  });

  test.each([
    ["a tab", "\t", 4],
    ["CJK", "日本語", 6],
    ["Hangul", "한", 2],
    ["decomposed Hangul", "한".normalize("NFD"), 2],
    ["full-width letters", "ＡＢ", 4],
    ["a combining accent", "e\u0301", 1],
    ["an astral letter", "𝒳", 1],
    ["an emoji", "😀", 2],
    ["a skin tone", "👍🏽", 2],
    ["a joined emoji", "👩‍👩‍👧", 2],
    ["a flag", "🇳🇿", 2],
    ["an emoji by selector", "❤️", 2],
  ])("measures %s", (_, text, width) => {
    expect(frame(`${text}«${text}»`)[3]).toBe(`  | ${" ".repeat(width)}${"^".repeat(width)}`);
  });

  test("spells out control and invisible characters, also in the name", () => {
    expect(frame("\x1b[2J«\u202e»\ud800", "a\x07")).toEqual([
      " --> a<U+0007>:1:5",
      "  |",
      "1 | <U+001B>[2J<U+202E><U+D800>",
      "  |            ^^^^^^^^",
    ]);
  });

  test("shows a window of very long lines", () => {
    const long = "x".repeat(1e6);
    expect(frame(`${long}\n${long}«!»${long}\n${long}`)).toEqual([
      " --> 2:1000001",
      "  |",
      `2 | …${"x".repeat(60)}!${"x".repeat(59)}…`,
      `  | ${" ".repeat(61)}^`,
    ]);
    expect(frame(`«!»\n${long}`)[4]).toBe(`2 | ${"x".repeat(120)}…`);
  });

  test("counts from the start of a stream", () => {
    const index = indexText("b,?\nc", undefined, false, { offset: 500, line: 40, column: 3 });
    expect(codeFrame(index, locationIn(index, 2, 3)).split("\n")).toEqual([
      " --> 40:5",
      "   |",
      "40 | …b,?",
      "   |    ^",
      "41 | c",
    ]);
  });

  test.each([-1, 4, NaN])("is only a heading for the offset %d, outside the text", (offset) => {
    const start = { offset, line: 7, column: 2 };
    expect(codeFrame(indexText("abc", "f"), { source: "f", start, end: start })).toBe(" --> f:7:2");
  });

  test("always has a caret and never a raw control character", () => {
    const texts = fc.string({ unit: fc.constantFrom(..."a\r\n\t\0\x1b\x85😀日\u0301\u2028") });
    fc.assert(
      fc.property(texts, fc.nat(), fc.nat(30), (text, start, end) => {
        const index = indexText(text, undefined);
        const shown = codeFrame(index, locationIn(index, start % (text.length + 1), end));
        expect(shown).toContain("^");
        expect(shown.replaceAll("\n", "")).not.toMatch(/\p{Cc}|\p{Cs}|<U\+D[89A-F]/u);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("ParseError.format", () => {
  const index = indexText("f(whlie)", "in.txt");
  const contextAt = (name: string, offset: number) => ({ name, location: locationIn(index, offset, offset) });

  test("gives the message, the frame, the reasons, and the context from the inside out", () => {
    const error = new ParseError("No.", [], "whlie", locationIn(index, 2, 7), index);
    error.reasons = ['Did you mean "while"?'];
    error.context = [contextAt("call", 0), contextAt("arguments", 1)];
    expect(error.format().split("\n")).toEqual([
      "Error: No.",
      " --> in.txt:1:3",
      "  |",
      "1 | f(whlie)",
      "  |   ^^^^^",
      '  = Did you mean "while"?',
      "  = in arguments at 1:2",
      "  = in call at 1:1",
    ]);
  });

  test("keeps to the five innermost contexts, and needs no text", () => {
    const error = new ParseError("No.", null, null, locationIn(index, 2, 7));
    error.context = Array.from({ length: 1000 }, (_, depth) => contextAt(`list ${depth}`, 0));
    expect(error.format().split("\n")).toEqual([
      "Error: No.",
      " --> in.txt:1:3",
      ...[999, 998, 997, 996, 995].map((depth) => `  = in list ${depth} at 1:1`),
    ]);
  });
});
