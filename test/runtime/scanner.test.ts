import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ParseError, Scanner } from "../../src/scanner/index.js";
import { isCalendarDate } from "../../src/runtime/library/calendar.js";
import { decodeEscapes } from "../../src/runtime/library/escapes.js";

const comments = [
  { open: "//" },
  { open: "/*", close: "*/", nested: true },
  { open: "--" },
  { open: "--[[", close: "]]" },
];
const scan = (text: string) => new Scanner(text, { comments, source: "in.txt" });
const integer = (scanner: Scanner) => scanner.readInteger();
const brackets = { open: "[", close: "]" };

type Call = (scanner: Scanner) => unknown;

/** A call, a text, the result, and the text left over. */
const successes: [Call, string, unknown, string][] = [
  [(s) => s.peek(), "😀a", "😀", "😀a"],
  [(s) => s.peek("ab"), "abc", "ab", "abc"],
  [(s) => s.match(), "\nb", "\n", "b"],
  [(s) => s.match("ab"), "abc", "ab", "c"],
  [(s) => s.match({ oneOf: "+😀" }), "😀1", "😀", "1"],
  [(s) => s.match(["<", "<=>", "<="]), "<=>1", "<=>", "1"],
  [(s) => s.match({ ignoreCase: "größe" }), "GRÖßE!", "GRÖßE", "!"],
  [(s) => s.match(/a+/gi), "aAb", "aA", "b"],
  [(s) => s.match((character) => character > "m"), "za", "z", "a"],
  [(s) => [s.atEnd(), s.atLineEnd()], "", [true, true], ""],
  [(s) => [s.atEnd(), s.atLineEnd()], "\r", [false, true], "\r"],
  [(s) => s.skipWhile("ab"), "ababa", true, "a"],
  [(s) => s.skipTo({ oneOf: ";," }), "ab,c", true, ",c"],
  [(s) => s.skipOver("-->"), "a-->b", true, "b"],
  [(s) => s.skipLine(), "a\r\nb", true, "b"],
  [(s) => s.skipSpace(), " // a\n /* b /* c */ */ --[[ \n ]] x ", true, "x "],
  [(s) => s.skipSpace({ stopAtLineEnd: true }), " /* \n */ // a\r\nx", true, "\r\nx"],
  [(s) => s.readWhile(/\d*/), "12a", "12", "a"],
  [(s) => s.readTo(";", { trim: true }), " a ;b", "a", ";b"],
  [(s) => s.readTo([";", /$/]), "a b", "a b", ""],
  [(s) => s.readOver(["\r", "\r\n"]), "a\r\nb", "a", "b"],
  [(s) => s.readToLineEnd(), "\na", "", "\na"],
  [(s) => s.readLine(), "last", "last", ""],
  [(s) => s.readLine({ trim: true, stripComments: true }), "a/**/b '//' it's // c\nd", "a b '//' it's", "d"],
  [(s) => s.readLine({ stripComments: true }), "a /* b\n*/", "a ", "*/"],
  [(s) => s.readIdentifier(), "_größe1-", "_größe1", "-"],
  [(s) => s.readInteger(), "-42.5", -42, ".5"],
  [(s) => s.readInteger(16), "fFg", 255, "g"],
  [(s) => s.readInteger(16), "0x1", 0, "x1"],
  [(s) => s.readBigInt(), "+9007199254740993n", 9007199254740993n, "n"],
  [(s) => s.readDecimal(), "-.5e1x", -5, "x"],
  [(s) => s.readDecimal(), "1..2", 1, "..2"],
  [(s) => s.readDecimal(), "2em", 2, "em"],
  [(s) => s.readString(), String.raw`"a\n\u{1F600}\"'" b`, "a\n😀\"'", " b"],
  [(s) => s.readString(), "'a\\\r\nb'", "ab", ""],
  [(s) => s.readValue(), "a.b/c, d", "a.b/c", ", d"],
  [(s) => s.readValue(), "a// b", "a", "// b"],
  [(s) => s.readValue(), "'a b' c", "a b", " c"],
  [(s) => s.readValue("|"), "a b", "a b", ""],
  [(s) => s.readBlock("{", "}"), "{a{'}'}/*}*/ it's}b", "a{'}'}/*}*/ it's", "b"],
  [(s) => s.readBlock("<%", "%>", { trim: true, stripComments: true }), "<% a // %>\n%>", "a", ""],
  [(s) => s.readBlock('"', '"'), '"a"b', "a", "b"],
  [(s) => s.readList(integer), "1 , /**/ 0 ;", [1, 0], " ;"],
  [(s) => s.readList(integer), "1,2,", [1, 2], ","],
  [(s) => s.readList(integer, { separator: [",", "\n"] }), "1 /**/\n2\n, 3\n;", [1, 2, 3], "\n;"],
  [(s) => s.readList(integer, { separator: " " }), "1 2  3 ;", [1, 2, 3], " ;"],
  [(s) => s.readList(integer), " x", [], " x"],
  [(s) => s.readList(integer, { ...brackets, separator: ";", trailing: true }), "[ 1; 2; ]x", [1, 2], "x"],
  [(s) => s.readList((item) => item.match(/a*/), { separator: /,?/ }), ",a;", ["", "a"], ";"],
  [(s) => s.attempt(() => s.match("a") && s.readInteger()), "a0b", 0, "b"],
];

const failures: [Call, string][] = [
  [(s) => s.peek(), ""],
  [(s) => s.match("ab"), "ac"],
  [(s) => s.match({ oneOf: "ab" }), ""],
  [(s) => s.match({ ignoreCase: "ab" }), "A"],
  [(s) => s.match(/b/), "ab"],
  [(s) => s.match([]), "a"],
  [(s) => s.atLineEnd(), " \n"],
  [(s) => s.skipWhile("b"), "ab"],
  [(s) => s.skipTo(";"), "ab"],
  [(s) => s.skipOver(/;/), "ab"],
  [(s) => s.skipLine(), ""],
  [(s) => s.skipSpace(), "a "],
  [(s) => s.readIdentifier(), "1a"],
  [(s) => s.readInteger(), "-x"],
  [(s) => s.readInteger(), "9007199254740992"],
  [(s) => s.readInteger(2), "2"],
  [(s) => s.readBigInt(), "+"],
  [(s) => s.readDecimal(), "-.e1"],
  ...["", "'a", "'a\n'", "'a\\", "'\\xZZ'", "'\\u{110000}'", "'\\u12'", "'\\1'", "'\\00'"].map(
    (text): [Call, string] => [(s) => s.readString(), text],
  ),
  [(s) => s.readValue(), ", a"],
  [(s) => s.readValue(), "'open"],
  [(s) => s.readBlock("(", ")"), "(a(b)"],
  [(s) => s.readBlock("(", ")"), "(a /* )"],
  [(s) => s.readList(integer, brackets), "[1, 2,]"],
  [(s) => s.readList(integer, brackets), "1]"],
  [(s) => s.attempt(() => s.match("a") && s.match("b")), "ac"],
];

describe("Scanner", () => {
  test.each(successes)("%s on %j", (call, text, result, rest) => {
    const scanner = scan(`>${text}`);
    scanner.restore(1);
    expect([call(scanner), scanner.text.slice(scanner.position)]).toEqual([result, rest]);
  });

  test.each(failures)("%s fails on %j and does not move", (call, text) => {
    const scanner = scan(`>${text}`);
    scanner.restore(1);
    expect(call(scanner)).toBeOneOf([null, false]);
    expect(scanner.position).toBe(1);
  });

  test("gives the text since a saved position, and goes back to it", () => {
    const scanner = scan("a b c");
    scanner.match();
    const saved = scanner.position;
    scanner.skipTo("c");
    expect([scanner.textFrom(saved), scanner.textFrom(saved, { trim: true })]).toEqual([" b ", "b"]);
    scanner.restore(saved);
    expect(scanner.peek(" b")).toBe(" b");
  });

  test("throws at the opening of an unclosed comment, and does not move", () => {
    const scanner = scan("[1,\n /* /* */");
    expect(() => scanner.readList(integer, brackets)).toThrow(
      expect.objectContaining({ message: "Unclosed comment.", location: scanner.location(5, 7) }),
    );
    expect(scanner.position).toBe(0);
  });

  test("makes errors about the word at the cursor", () => {
    const scanner = scan("a\r\n= oops;");
    scanner.skipTo("oops");
    const error = scanner.expected("a number", "a string");
    expect(error).toBeInstanceOf(ParseError);
    expect(error.expected).toHaveLength(2);
    expect(error.format().split("\n")).toEqual([
      'Error: Expected a number or a string but "oops" found.',
      " --> in.txt:2:3",
      "  |",
      "1 | a",
      "2 | = oops;",
      "  |   ^^^^",
    ]);
    expect(scan("").error("Empty.")).toMatchObject({ message: "Empty.", expected: null, found: null });
  });

  test("refuses arguments that make no sense", () => {
    expect(() => scan("a").restore(2)).toThrow("Position 2 is not an offset from 0 to 1.");
    expect(() => scan("1").readInteger(37)).toThrow("Radix 37");
    expect(() => scan("a").readBlock("", ")")).toThrow("must not be empty");
    expect(() => new Scanner("a", { comments: [{ open: "" }] })).toThrow("must not be empty");
    expect(() => new Scanner("a", { comments: ["//" as never] })).toThrow("is an object");
    expect(() => new Scanner("a", { quotes: "😀" })).toThrow("single UTF-16 unit");
    expect(() => scan("a").readTo(undefined as never)).toThrow("Expected a pattern");
    expect(() => new Scanner(Buffer.from("a") as never)).toThrow("reads a string");
  });

  // Quadratic work on any of these would not finish.
  test("takes huge, deep and unclosed input", () => {
    const size = 500_000;
    expect(scan("(".repeat(size) + ")".repeat(size)).readBlock("(", ")")).toHaveLength(2 * size - 2);
    expect(scan(`(${"\\'".repeat(size)})`).readBlock("(", ")")).toHaveLength(2 * size);
    expect(scan(`(${"/*".repeat(size)})`).readBlock("(", ")")).toBeNull();
    expect(scan('\\"'.repeat(size)).readLine({ stripComments: true })).toHaveLength(2 * size);
    expect(scan(`"${"\\n".repeat(size)}"`).readString()).toHaveLength(size);
    expect(scan("𝒳".repeat(10 * size)).readIdentifier()).toHaveLength(20 * size);
  });

  test("reads decimals as Number does", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[+-]?(\d+(\.\d+)?|\.\d+)([eE][+-]?\d{1,3})?$/), (text) => {
        expect(scan(text).readDecimal()).toBe(Number(text));
      }),
      { seed: 1 },
    );
  });
});

test("strings are accepted and decoded as strict JavaScript does", () => {
  const pieces = [
    "\\",
    "\\",
    "\\u",
    "\\x",
    "\\u{",
    "}",
    "0",
    "00",
    "1",
    "10",
    "fF",
    "n",
    "v",
    "b",
    "😀",
    "\r\n",
    "\u2028",
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 }), (body) => {
      let wanted = null;
      try {
        wanted = new Function(`"use strict"; return "${body}"`)();
      } catch {
        // Not a string literal.
      }
      expect(scan(`"${body}"`).readString()).toBe(wanted);
      if (wanted !== null) expect(decodeEscapes(body)).toBe(wanted);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test("isCalendarDate agrees with Date", () => {
  for (const year of [1900, 2000, 2023, 2024]) {
    for (let month = 0; month <= 13; month++) {
      for (let day = 0; day <= 32; day++) {
        expect(isCalendarDate(year, month, day)).toBe(new Date(year, month - 1, day).getMonth() === month - 1);
      }
    }
  }
});
