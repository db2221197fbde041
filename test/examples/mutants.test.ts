import fc from "fast-check";
import luaparse from "luaparse";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { load } from "../../src/node/index.js";
import { loadExample, mutantsOf, seeded } from "./examples.js";
import { samples } from "./samples.js";

const strangers = [..."\0\t\n\r \"'\\()[]{}#.,;=-09e\uFEFF😀", "\ud800", "__proto__", "constructor", "9".repeat(30)];

function attempt(parse: () => unknown) {
  try {
    return { ok: true, value: parse() };
  } catch {
    return { ok: false, value: undefined };
  }
}

test.each(Object.entries(samples))("%s.fex answers any input with a value or a ParseError", async (name, texts) => {
  const parser = await loadExample(name);
  for (const text of texts) expect(parser.tryParse(text)).toMatchObject({ ok: true });
  fc.assert(
    fc.property(mutantsOf(texts, strangers), (text) => {
      const result = parser.tryParse(text);
      for (const error of result.ok ? [] : result.errors) {
        expect(error).toBeInstanceOf(parser.ParseError);
        expect(error.format()).toContain("^");
      }
    }),
    seeded,
  );
});

test("json.fex agrees with JSON.parse", async () => {
  const parser = await loadExample("json");
  fc.assert(
    fc.property(fc.oneof(mutantsOf(samples.json, strangers), fc.json({ stringUnit: "binary" })), (text) => {
      // Compared as text too, for the order of keys and for "__proto__".
      const [ours, theirs] = [attempt(() => parser.parse(text)), attempt(() => JSON.parse(text))];
      expect(ours).toEqual(theirs);
      expect(JSON.stringify(ours)).toBe(JSON.stringify(theirs));
    }),
    seeded,
  );
});

test("csv.fex reads back what papaparse writes", async () => {
  const parser = await loadExample("csv");
  const field = fc.string({ unit: fc.constantFrom(...'a é😀,;\t"\r\n') });
  const table = fc.array(fc.tuple(field, field), { minLength: 1 });
  fc.assert(
    fc.property(table, fc.constantFrom(..."\t,;"), fc.constantFrom("\n", "\r", "\r\n"), (rows, separator, newline) => {
      const text = Papa.unparse(rows, { delimiter: separator, newline });
      expect(parser.parse(text, { separator })).toEqual(rows);
      expect(parser.parse(`\uFEFFsep=${separator}${newline}${text}${newline}`)).toEqual(rows);
    }),
    { ...seeded, numRuns: 300 },
  );
});

test("lua.fex accepts what luaparse accepts", async () => {
  const parser = await loadExample("lua");
  const tokens = [
    ..."\n \"'\\()[]{}#.,;:=-~<09e",
    "..",
    "...",
    "::",
    "--",
    "[[",
    "]]",
    " break ",
    " end ",
    " local z ",
  ];
  const verdicts = new Set();
  fc.assert(
    fc.property(mutantsOf(samples.lua, tokens), (text) => {
      // Where luaparse departs from Lua: it takes `f(,a)` and `return ,a`, and refuses `0x.8`.
      fc.pre(!/(\(|return)\s*,|0x\./.test(text));
      const { ok } = attempt(() => luaparse.parse(text, { luaVersion: "5.3" }));
      verdicts.add(ok);
      expect(parser.tryParse(text).ok).toBe(ok);
    }),
    seeded,
  );
  expect(verdicts.size).toBe(2);
});

test("%float equals Number", async () => {
  const parser = await load("Float = %float");
  const written = fc.stringMatching(/^[+-]?(\d{1,25}(\.\d{1,25})?|\.\d{1,25})([eE][+-]?\d{1,3})?$/);
  const printed = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
  fc.assert(
    fc.property(fc.oneof(written, printed), (text) => {
      expect(parser.parse(text)).toBe(Number(text));
    }),
    seeded,
  );
});
