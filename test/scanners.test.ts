import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../src/node/index.js";
import { countingParser } from "./support/count-steps.js";
import { diagnose, textAt } from "./support/diagnostics.js";

test("%float gives what Number gives", async () => {
  const { parse } = await load("S = %float");
  const written = fc.stringMatching(/^[+-]?(\d{1,30}(\.\d{1,30})?|\.\d{1,30})([eE][+-]?\d{1,3})?$/, { size: "medium" });
  const printed = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
  const property = fc.property(fc.oneof(written, printed), (text) => void expect(parse(text)).toBe(Number(text)));
  fc.assert(property, { seed: 1, numRuns: 5000, examples: [["-0"], ["1e999"], ["9007199254740993"], ["2.5e-324"]] });
});

test.each([
  ["%nat", 10],
  ["%int", 10],
  ["%hex", 16],
  ["%octal", 8],
  ["%binary", 2],
])("%s takes each safe integer and no other, after any zeros", async (scanner, radix) => {
  const { tryParse } = await load(`S = ${scanner}`);
  const nearPower = fc.tuple(fc.bigInt(0n, 90n), fc.bigInt(-1n, 1n)).map(([power, step]) => 2n ** power + step);
  const property = fc.property(nearPower, fc.nat(70), (value, zeros) => {
    const result = tryParse("0".repeat(zeros) + value.toString(radix));
    if (value < 2n ** 53n) expect(result).toMatchObject({ value: Number(value) });
    else expect(result).toMatchObject({ errors: [{ message: expect.stringContaining("out of range") }] });
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ['"open', ["This string is never closed."]],
  ["'open\"\n'", ["This string is never closed."]],
  ['"open\\', ["This string is never closed."]],
  ['"\\x1"', ["This string holds an invalid escape."]],
  ["'\\u{110000}", ["This string holds an invalid escape."]],
  ["bare", []],
])("the broken string %j gets its reasons", async (input, reasons) => {
  const { tryParse } = await load("S = %string / %nat");
  const message = expect.stringContaining("Expected integer or string but");
  expect(tryParse(input)).toMatchObject({ errors: [{ message, reasons }] });
});

test("an ignore that reads far and fails does not hide the error", async () => {
  const { tryParse } = await load('S = %balanced<"{", "}", %string> ";"');
  const error = { location: { start: { offset: 6 } }, message: 'Expected ";" but "x" found.', reasons: [] };
  expect(tryParse("{it's}x and so on")).toMatchObject({ errors: [error] });
});

test.each([
  ['S = %same<tga> tag:"a"', ["tga"]],
  ['S = %near<Name, "!">\nName = [a-z]', ["Name", '"!"']],
  ["S = %near<3, 1>", ["3"]],
  ['S = UpTo<"9">\nUpTo<Max> = %bounded<%nat, [0], Max>', ['"9"', "[0]"]],
  ['S = max:%nat " " UpTo<max> word:%ident %near<word, max>\nUpTo<Max> = %bounded<%nat, -0.5, Max>', []],
])("an argument that a scanner reads as a value must be one: %j", (source, refused) => {
  const found = diagnose(source).map(({ code, location }) => [code, textAt(source, location)]);
  expect(found).toEqual(refused.map((text) => ["template-arguments", text]));
});

test("an ignore that never fails is read once", async () => {
  const input = `"${"text ".repeat(100)}" and `.repeat(20) + ";";
  const stepsOf = async (part: string) => {
    const parse = await countingParser({ filename: "g.fex", source: `S = ${part} ";"` });
    return parse(input, Infinity).steps;
  };
  expect(await stepsOf('%until<";", %string>')).toBeLessThan(1.2 * (await stepsOf("$(%string / [^;])*")));
});

describe("a scanner is linear", () => {
  /** The input is a head, a part many times, and a tail as many times. */
  const CASES = [
    ['%blockComment<"/*", "*/">', "/*", "/* * ", ""],
    ['%nestedComment<"(*", "*)">', "", "(*", ""],
    ['%nestedComment<"(*", "*)">', "", "(*", "*)"],
    ["%string", '"', '\\"', ""],
    ["%string", '"\\u{', "0", ""],
    [`%quoted<"<<", ">>">`, "<<", "<<> ", ""],
    [`%quoted<"'", "'", "''">`, "'", "''", ""],
    ['%until<"end">', "", "en", ""],
    ['%until<";", %string>', "", '";" ', ""],
    ['%balanced<"{", "}">', "", "{", ""],
    ['%balanced<"{", "}">', "", "{", "}"],
    ['%balanced<"{", "}", %string>', "", '{"}"', ""],
    ['%balanced<"{", "}", %blockComment<"/*", "*/">>', "{", "/* ", ""],
    ['%balanced<"{", "}", %string>', "{", '\\"', ""],
    ['%until<";", %string>', "", '\\"', ""],
    ['%until<";", %string>', "", "\\'\\\"", ""],
    ['%until<";", %quoted<"<<", ">>">>', "", "<<", ""],
    [`%until<";", %quoted<"'", "'", "\\\\'">>`, "", "\\'", ""],
    ['%until<";", %balanced<"(", ")">>', "", "(", ""],
    ['%until<";", %balanced<"(", ")">>', "", "(()", ""],
    ['%until<";", %balanced<"(", ")"> "=">', "", "(", ")"],
    ['%until<";", %balanced<"(", ")", %string>>', "", '("\\"', ""],
    ['%until<";", %try<%nestedComment<"(*", "*)">>>', "", "(*", ""],
    ['%until<";", %try<%blockComment<"/*", "*/">>>', "", "/* ", ""],
    ['%until<%blockComment<"/*", "*/">>', "", "/* ", ""],
    ['%until<%nestedComment<"(*", "*)">>', "", "(*", ""],
    ['%until<%ident ~ "(">', "", "a", ""],
    ['%until<Group "="^"No sign.">', "", "(a", ")"],
    ['%until<!Group "=">', "", "(a", ""],
    ['%quoted<"<", "="+ ~ ">">', "<", "=", ""],
    ['%until<%ws "x">', "", " ", ""],
    ['%until<%int ";">', "", "1", ""],
    ['%until<%hex ";">', "", "f", ""],
    ['%until<%balanced<"(", ")"> ";">', "", "(", ")"],
    ['%until<%list<%ident, ","> ";">', "", "a,", ""],
    ['%until<";", Text>', "", "[[a", ""],
    ['%until<";", Group>', "", "(a", ""],
    ['%quoted<"<", "="+ ">">', "<", "=", ""],
    ['%blockComment<"<", "="+ ">">', "<", "=", ""],
    ['%balanced<"<"+ "{", "}">', "<{", "<", ""],
    ['%lazy<., "end">', "", "en", ""],
    ['%greedy<., "end">', "", "end", ""],
    ["%url", "a://", "b:", ""],
    ["%float", "", "1", "e"],
  ];

  const RULES = `
    Text = "[[" letters:[^\\]]* "]]" { return letters.join("") }
    Group = "(" ([a-z] / Group)* ")"`;

  test.each(CASES)("%s on %j %j… %j…", async (scanner, head, part, tail) => {
    const parse = await countingParser({ filename: "g.fex", source: `S = ${scanner} "!"${RULES}` });
    // Each is rejected, so the explainer's work counts too. Its table is built on the first failure.
    const [, small, large] = [1, 250, 2500].map((n) => parse(head + part.repeat(n) + tail.repeat(n), 20_000_000));
    expect(large.ok).toBe(false);
    expect(large.steps).toBeGreaterThan(2500);
    expect(large.steps / small.steps).toBeLessThan(11);
  });
});
