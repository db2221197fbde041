/** Writes a grammar back in the encoding that it was read in. */
import { Buffer } from "node:buffer";
import { decodeText, markedEncoding } from "../decode.js";
import { loadStandardDecoder } from "../legacy-encodings.cjs";

/** `original` and `fallback` are what `decodeSource` was given. A byte-order mark is kept. */
export async function encodeLike(original: Uint8Array, text: string, fallback?: string): Promise<Uint8Array> {
  const marked = markedEncoding(original);
  if (marked) return encode(`\uFEFF${text}`, marked);
  if (!fallback || isReadAsUtf8(original)) return encode(text, "utf-8");
  const Decoder = loadStandardDecoder();
  return encode(text, new Decoder(fallback).encoding);
}

function isReadAsUtf8(bytes: Uint8Array): boolean {
  try {
    decodeText(bytes, "");
    return true;
  } catch {
    return false;
  }
}

const MULTI_BYTE = ["big5", "euc-jp", "euc-kr", "gb18030", "gbk", "iso-2022-jp", "shift_jis"];

async function encode(text: string, encoding: string): Promise<Uint8Array> {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const createEncoder = MULTI_BYTE.includes(encoding)
    ? (await import("@exodus/bytes/multi-byte.js")).createMultibyteEncoder
    : (await import("@exodus/bytes/single-byte.js")).createSinglebyteEncoder;
  // Some characters can be read from an encoding, but not written in it.
  const refusal = `Its text cannot be written back in ${encoding}. Save it as UTF-8.`;
  let bytes: Uint8Array;
  try {
    bytes = createEncoder(encoding)(text);
  } catch (cause) {
    throw new Error(refusal, { cause });
  }
  if (decodeText(bytes, "", encoding) !== text) throw new Error(refusal);
  return bytes;
}
