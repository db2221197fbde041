/** Runs that `indexOf` finds the end of, on inputs long enough for the search to start, pause and start again. */
import { expect, test, vi } from "vitest";
import { loadSync } from "../src/core/index.js";

const lengths = Array.from({ length: 3000 }, (_, i) => (i % 1000 < 500 ? i % 3 : i % 40));
const fields = lengths.map((length, i) => (i % 7 ? "x" : "😀").repeat(length));
const input = fields.map((field, i) => field + ",;"[i % 2]).join("");

test("a run ends at its first stop, also after backtracking", () => {
  const { parse } = loadSync("Start = &(Fields !.) @Fields; Fields = (@$[^,;\\r]* [,;])*");
  expect(parse(input)).toEqual(fields);
});

test("a parse within an action leaves the search of the outer one alone", () => {
  const { parse } = loadSync(`#options { inner?: () => unknown }
    Start = (field:$[^,;]* [,;] { options.inner?.(); return field })*`);
  expect(parse(input, { inner: () => parse("a field of some length;") })).toEqual(fields);
});

test("a stop that never comes is searched for once", () => {
  const { parse } = loadSync("Start = (&(Field Field) @Field / Field)*; Field = @$[^,\\r]* ','");
  const indexOf = vi.spyOn(String.prototype, "indexOf");
  parse("a field of some length,".repeat(200));
  const searches = indexOf.mock.calls.filter(([text]) => text === "\r");
  indexOf.mockRestore();
  expect(searches).toHaveLength(1);
});
