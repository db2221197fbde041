import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { decodeChunks, decodeText } from "../../src/node/decode.js";

const TEXT = "é\r\n😀\uFEFF.";
const bytes = (text: string) => Buffer.from(text, "latin1");
const wide = (text: string) => Buffer.from(text, "utf16le");

async function whole(input: Buffer, encoding?: string) {
  return decodeText(input, "f", encoding);
}

async function byteByByte(input: Buffer, encoding?: string) {
  let text = "";
  const chunks = Readable.from([...input].map((byte) => Uint8Array.of(byte)));
  for await (const piece of decodeChunks(chunks, "f", encoding)) text += piece;
  return text;
}

describe.each([whole, byteByByte])("%o", (decode) => {
  test.each([
    ["nothing", bytes(""), undefined, ""],
    ["UTF-8", Buffer.from(TEXT), undefined, TEXT],
    ["a mark, which overrules the option", Buffer.from(`\uFEFF${TEXT}`), "latin1", TEXT],
    ["UTF-16LE", wide(`\uFEFF${TEXT}`), undefined, TEXT],
    ["UTF-16BE", wide(`\uFEFF${TEXT}`).swap16(), undefined, TEXT],
    ["UTF-16 by name", wide(TEXT), "utf-16le", TEXT],
    ["windows-1252", bytes("\x80\x93\xe9"), "windows-1252", "€“é"],
    ["Shift JIS", bytes("a\x93\xfa\x96\x7b"), "shift_jis", "a日本"],
  ])("reads %s", async (_, input, encoding, text) => {
    expect(await decode(input, encoding)).toBe(text);
  });

  test.each([
    [bytes("a\r\nb\rc\nd\xc3\xa9\xe9 x"), "f:4:3: The bytes here are not valid UTF-8"],
    [bytes(`${"a".repeat(65_535)}\r\n\xff`), "f:2:1: The bytes"],
    [bytes("abcd\xf0\x9f"), "f:1:5: The file ends in the middle of a character of UTF-8"],
    [wide("\uFEFFab\ud800cd"), "f:1:3: The bytes here are not valid UTF-16LE"],
    [wide("ab").swap16(), "--encoding utf-16be"],
    [bytes("\xff\xfe\0\0a\0\0\0"), "UTF-32"],
  ])("refuses bad bytes %#", async (input, message) => {
    await expect(decode(input)).rejects.toThrow(message);
  });
});
