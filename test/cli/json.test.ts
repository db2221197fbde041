import fc from "fast-check";
import { expect, test } from "vitest";
import { toJson } from "../../src/tools/json.js";

test("JSON's own values come back as they were, in both layouts", () => {
  const property = fc.property(fc.json({ maxDepth: 6 }), (text) => {
    const value = JSON.parse(text);
    expect(toJson(value, "compact")).toBe(JSON.stringify(value));
    expect(JSON.parse(toJson(value, "indented"))).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  [undefined, "null"],
  [{ a: undefined, b: [undefined] }, '{"b":[null]}'],
  [[-0, NaN, -Infinity, -(10n ** 20n)], '[-0,"NaN","-Infinity",-100000000000000000000]'],
  [new Map([["a", new Set([1])]]), '{"a":[1]}'],
  [new Map([[1, 2]]), "[[1,2]]"],
  [Uint8Array.of(1, 2), "[1,2]"],
  [[new Date(0), /a/g, new Error("e")], '["1970-01-01T00:00:00.000Z","/a/g","Error: e"]'],
  [[Math.max, Symbol("s")], '["[Function max]","Symbol(s)"]'],
])("other values: %o", (value, json) => {
  expect(toJson(value, "compact")).toBe(json);
});

test("a cycle is cut, and a shared value is not", () => {
  const shared = [1];
  const value: unknown[] = [shared, shared];
  value.push(new Map([["up", value]]));
  expect(toJson(value, "indented")).toBe('[[1], [1], { "up": "[Circular]" }]');
  expect(toJson(value, "compact")).toBe('[[1],[1],{"up":"[Circular]"}]');
});

test("only what is too long for a line is broken", () => {
  const long = "x".repeat(100);
  expect(toJson({ a: [1, {}], b: [long] }, "indented")).toBe(`{\n  "a": [1, {}],\n  "b": [\n    "${long}"\n  ]\n}`);
});

test("a very deep value needs no stack, and little room", () => {
  const text = "[".repeat(200_000) + "]".repeat(200_000);
  const printed = toJson(JSON.parse(text), "indented");
  expect(printed.replace(/\s/g, "")).toBe(text);
  expect(printed.length).toBeLessThan(1.1 * text.length);
});
