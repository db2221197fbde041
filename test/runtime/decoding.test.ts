import { isUtf8 } from "node:buffer";
import { expect, test } from "vitest";
import { decodeUtf8 } from "../../src/runtime/inputs/decoding.js";

/** Those at which a rule of UTF-8 begins or ends. */
const EDGES = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];

test("short texts are decoded and refused as the engine does it", () => {
  const wrong = [];
  const check = (sequence: number[]) => {
    // The bytes around it would complete some sequences.
    const bytes = Buffer.from([0xc3, ...sequence, 0x80]);
    const part = bytes.subarray(1, -1);
    if (decodeUtf8(bytes, 1, bytes.length - 1) !== (isUtf8(part) ? part.toString() : null)) wrong.push(sequence);
    if (sequence.length < 4) for (const byte of EDGES) check([...sequence, byte]);
  };
  check([]);
  expect(wrong).toEqual([]);
});
