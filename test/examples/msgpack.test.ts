import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { decode, encode, ExtData } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileSync } from "../../src/node/index.js";
import { examplesFolder, loadExample, seeded } from "./examples.js";

const { parse, tryParse } = await loadExample("msgpack");

/** The peer's value, with its extensions as plain objects, and its 64-bit integers as numbers where that is exact. */
function decoded(bytes: Uint8Array) {
  const plain = (value) => {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    if (Array.isArray(value)) return value.map(plain);
    if (value?.constructor !== Object && !(value instanceof ExtData)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
  };
  return plain(decode(bytes, { useBigInt64: true }));
}

const text = fc.string({ unit: fc.oneof(fc.constantFrom(..."abc"), fc.constantFrom(..."é€😀")), size: "medium" });

const messages = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, false),
      fc.integer({ min: -200, max: 300 }),
      fc.integer(),
      fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n),
      fc.double(),
      text,
      fc.uint8Array({ size: "medium" }),
      fc.date({ noInvalidDate: true }),
      fc.nat().map((seconds) => new Date(seconds * 1000)),
      fc.tuple(fc.nat(127), fc.uint8Array({ maxLength: 17 })).map(([type, data]) => new ExtData(type, data)),
      fc.array(tie("value"), { maxLength: 18 }),
      fc.dictionary(text, tie("value"), { maxKeys: 18, noNullPrototype: true }),
    ),
  }))
  .value.chain((value) => fc.boolean().map((forceFloat32) => encode(value, { useBigInt64: true, forceFloat32 })));

test("its values are those of @msgpack/msgpack on generated data", () => {
  fc.assert(
    fc.property(messages, (bytes) => void expect(parse(bytes)).toStrictEqual(decoded(bytes))),
    seeded,
  );
});

test("and on every encoding of msgpack-test-suite", () => {
  const groups: Record<string, { msgpack: string[] }[]> = createRequire(import.meta.url)("msgpack-test-suite");
  const encodings = Object.values(groups).flatMap((cases) => cases.flatMap(({ msgpack }) => msgpack));
  expect(encodings.length).toBeGreaterThan(200);
  for (const hex of encodings) {
    const bytes = Uint8Array.from(hex.split("-"), (digits) => parseInt(digits, 16));
    expect(parse(bytes), hex).toStrictEqual(decoded(bytes));
  }
});

test("a key cannot change the prototype", () => {
  const value = parse(Uint8Array.of(0x81, ...encode("__proto__"), 0x80));
  expect([Object.getPrototypeOf(value), Object.keys(value)]).toEqual([Object.prototype, ["__proto__"]]);
});

test("every truncation is an error at its end", () => {
  const check = (bytes: Uint8Array) => {
    for (let length = 0; length < Math.min(bytes.length, 300); length++) {
      const [{ name, found, location }] = tryParse(bytes.subarray(0, length)).errors;
      expect([name, found, location.start.offset]).toEqual(["ParseError", null, length]);
    }
  };
  fc.assert(fc.property(messages, check), { ...seeded, numRuns: seeded.numRuns / 10 });
});

test("a length of four billion is refused in a small heap, however much input follows", () => {
  const { code } = compileSync(readFileSync(`${examplesFolder}msgpack.fex`, "utf8"), { language: "js" });
  const script = `${code}
    const bytes = new Uint8Array(100_000_000).fill(0xff, 1, 5);
    for (bytes[1] of [0xff, 0x0f])
      for (bytes[0] of [0xc6, 0xc9, 0xdb, 0xdd, 0xdf]) console.log(tryParse(bytes).errors[0].format().split("\\n")[0]);
    // Each of these arrays claims almost all the bytes that are left.
    for (let at = 0; at < 1_000_000; at += 5) bytes.set([0xdd, 5, 0, 0, 0], at);
    console.log(tryParse(bytes).errors[0].message);`;
  const output = execFileSync(process.execPath, ["--max-old-space-size=48", "--input-type=module"], { input: script });
  const expected = (count: number) => `Error: Expected ${count} more bytes but end of input found.`;
  const missing = 2 ** 28 - 1 - (100_000_000 - 5);
  expect(String(output).trimEnd().split("\n")).toEqual([
    ...new Array(5).fill("Error: The length 4294967295 is more than a parse can read."),
    ...[missing, missing + 1, missing, missing, missing].map(expected),
    "The input is nested too deeply.",
  ]);
});
