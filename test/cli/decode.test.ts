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
    ["control characters in Shift JIS", bytes("\x1a\x1c\x7f"), "shift_jis", "\x1a\x1c\x7f"],
    ["EUC-KR with all of Hangul", bytes("\x8c\x63\xb9\xe6"), "euc-kr", "\uB620\uBC29"],
    ["Big5 with Hong Kong's characters", bytes("\x87\x40\x88\x62"), "big5", "\u43F0\u00CA\u0304"],
    ["four bytes of GBK", bytes("\x81\x30\x81\x30"), "gbk", "\x80"],
    ["ISO-2022-JP", bytes("\x1b$BF|K\\\x1b(Ba"), "iso-2022-jp", "日本a"],
    ["KOI8-U", bytes("\xae"), "koi8-u", "ў"],
    ["ISO 8859-16", bytes("\xaa"), "iso-8859-16", "Ș"],
    ["UTF-8 by another name", Buffer.from(TEXT), "UTF8", TEXT],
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

  test.each([
    ["euc-kr", "\xb9\xe6\n\xb9\xe6\x80", "f:2:2: The bytes here are not valid EUC-KR"],
    ["big5", "abcd\x87", "f:1:5: The file ends in the middle of a character of BIG5"],
    ["windows-874", "abcd\xdb", "f:1:5: The bytes here are not valid WINDOWS-874"],
  ])("refuses what %s does not have", async (encoding, input, message) => {
    await expect(decode(bytes(input), encoding)).rejects.toThrow(message);
  });
});
