import assert from "node:assert";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import * as graphql from "graphql";
import * as jsoncParser from "jsonc-parser";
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

test("jsonc.fex agrees with jsonc-parser, on values and on comments", async () => {
  const parser = await loadExample("jsonc");
  const theirs = (text) => {
    const [errors, comments] = [[], []];
    const value = jsoncParser.parse(text, errors, { allowTrailingComma: true });
    jsoncParser.visit(text, {
      onComment: (start, length) => comments.push({ text: text.substr(start, length), start, end: start + length }),
    });
    return errors.length > 0 ? { ok: false, value: undefined } : { ok: true, value: { value, comments } };
  };
  fc.assert(
    fc.property(mutantsOf(samples.jsonc, [...'/*,\n\r"1[]{}', "//", "/*", "*/"]), (text) => {
      expect(attempt(() => parser.parseWithComments(text))).toEqual(theirs(text));
    }),
    seeded,
  );
});

test("graphql.fex gives the graphql package's tree", async () => {
  const parser = await loadExample("graphql");
  const theirs = (text) => graphql.parse(text, { noLocation: true });
  const schema = readFileSync("node_modules/@octokit/graphql-schema/schema.graphql", "utf8");
  for (const text of [schema, graphql.getIntrospectionQuery()])
    assert.deepStrictEqual(parser.parse(text), theirs(text));
  const verdicts = new Set();
  fc.assert(
    fc.property(mutantsOf(samples.graphql, [...strangers, '"""', "\\u", "$", "@", "!", "on", "true"]), (text) => {
      const wanted = attempt(() => theirs(text));
      verdicts.add(wanted.ok);
      assert.deepStrictEqual(
        attempt(() => parser.parse(text)),
        wanted,
      );
    }),
    seeded,
  );
  expect(verdicts.size).toBe(2);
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
