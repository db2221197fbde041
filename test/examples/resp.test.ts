import { expect, test } from "vitest";
import { loadExample } from "./examples.js";

const { parseEach } = await loadExample("resp");

const REPLIES: [bytes: string, value: unknown][] = [
  ["+OK\r\n", "OK"],
  ["-ERR no\r\n", { error: "ERR no" }],
  [":-12\r\n", -12],
  [":9223372036854775807\r\n", 2n ** 63n - 1n],
  ["$0\r\n\r\n", ""],
  ["$4\r\né\r\n\r\n", "é\r\n"],
  ["$-1\r\n", null],
  ["*-1\r\n", null],
  ["*0\r\n", []],
  ["*2\r\n*1\r\n_\r\n#f\r\n", [[null], false]],
  [",-1.5e3\r\n", -1500],
  [",-inf\r\n", -Infinity],
  [",nan\r\n", NaN],
  ["(12345678901234567890123\r\n", 12345678901234567890123n],
  ["!3\r\nBAD\r\n", { error: "BAD" }],
  ["=5\r\nmkd:#\r\n", { format: "mkd", text: "#" }],
  ["%0\r\n", new Map()],
  ["%1\r\n:1\r\n~1\r\n+a\r\n", new Map([[1, new Set(["a"])]])],
  [">1\r\n+news\r\n", { push: ["news"] }],
  ["|1\r\n+ttl\r\n:5\r\n+x\r\n", { attributes: new Map([["ttl", 5]]), reply: "x" }],
];

/** Each value, with how many bytes the source had given when it came. */
async function arrivals(bytes: Uint8Array, chunkSize: number) {
  let given = 0;
  function* chunks() {
    while (given < bytes.length) yield bytes.subarray(given, (given = Math.min(given + chunkSize, bytes.length)));
  }
  const found = [];
  for await (const value of parseEach(chunks())) found.push([given, value]);
  return found;
}

test("each reply is yielded at its last byte", async () => {
  let end = 0;
  const expected = REPLIES.map(([bytes, value]) => [(end += Buffer.byteLength(bytes)), value]);
  expect(await arrivals(Buffer.from(REPLIES.map(([bytes]) => bytes).join("")), 1)).toEqual(expected);
});

test("also a long one in many chunks", async () => {
  const text = "a".repeat(5000 * 1000 - 12);
  const reply = `$${text.length}\r\n${text}\r\n`;
  const found = await arrivals(Buffer.from(reply + "+OK\r\n".repeat(400)), 1000);
  expect([found[0][0], found[0][1] === text, found.length]).toEqual([reply.length, true, 401]);
});

test("a length that no parse could read is refused without waiting for its bytes", async () => {
  async function* silent() {
    yield Buffer.from("$4000000000\r\na");
    await new Promise(() => {});
  }
  await expect(parseEach(silent()).next()).rejects.toThrow("The length 4000000000 is more than a parse can read.");
});
