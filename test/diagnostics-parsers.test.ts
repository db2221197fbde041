import { expect, test } from "vitest";
import { load } from "../src/node/index.js";
import { diagnose } from "./support/diagnostics.js";

test("input that overflows the stack during the search for sync is an error of the input", async () => {
  const parser = await load('S = %recover<"a", Group>*\nGroup = "(" Group? ")"');
  expect(() => parser.parse(`x${"(".repeat(200_000)}`)).toThrow(parser.ParseError);
  expect(() => parser.parse(`x${"(".repeat(200_000)}`)).toThrow("nested too deeply");
  expect(parser.tryParse("x()a")).toMatchObject({ value: [{ type: "Error", start: 0, end: 3 }, "a"] });
});

test("format() spells out the control characters that a message quotes, and keeps its lines", async () => {
  const parser = await load('S = word:$.* { error("Unknown:\\n" + word) }');
  expect(parser.tryParse("\x1b[2J")).toSatisfy(({ errors: [error] }) =>
    error.format().startsWith("Error: Unknown:\n<U+001B>[2J\n"),
  );
});

test("so does a diagnostic", () => {
  expect(diagnose('import "\\x1b[2J.fex"\nS = "a"')[0]!.formatted).toContain('Cannot import "<U+001B>[2J.fex"');
});
