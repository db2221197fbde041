/** The values of bytes. */

/** Up to this length, a loop is quicker than a call into the engine. */
const SHORT_BYTES = 32;
/** Engines limit the number of arguments. */
const LATIN1_BLOCK = 8192;

export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  for (; end - at > SHORT_BYTES; at += LATIN1_BLOCK)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, Math.min(at + LATIN1_BLOCK, end)));
  for (; at + 4 <= end; at += 4)
    text += String.fromCharCode(bytes[at]!, bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!);
  for (; at < end; at++) text += String.fromCharCode(bytes[at]!);
  return text;
}

interface Utf8Decoder {
  decode(bytes: Uint8Array): string;
}

/** Every engine has the class, but a project may have no types for it. */
const STRICT_UTF8: Utf8Decoder = Reflect.construct(Reflect.get(globalThis, "TextDecoder"), [
  "utf-8",
  { fatal: true, ignoreBOM: true },
]);

const LONGEST_RECENT = 16;
const RECENT_TEXTS: string[] = new Array<string>(1 << 12).fill("");

function decodeShortUtf8(bytes: Uint8Array, start: number, end: number): string | null {
  const units: number[] = [];
  for (let at = start; at < end;) {
    let code = bytes[at++]!;
    if (code >= 0x80) {
      const more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if (code < 0xc2 || code > 0xf4 || at + more > end) return null;
      code &= 0x3f >> more;
      for (const last = at + more; at < last; at++) {
        if (bytes[at]! >> 6 !== 2) return null;
        code = (code << 6) | (bytes[at]! & 0x3f);
      }
      const isOverlong = more > 1 && code < (more === 2 ? 0x800 : 0x10000);
      if (isOverlong || code > 0x10ffff || code >> 11 === 0xd800 >> 11) return null;
    }
    if (code > 0xffff) units.push(0xd7c0 + (code >> 10), 0xdc00 | (code & 0x3ff));
    else units.push(code);
  }
  return String.fromCharCode(...units);
}

/** Short texts are mostly names that come again. A string that has been a key once is quicker as one than a new string. */
function recentText(bytes: Uint8Array, start: number, end: number): string | null {
  const length = end - start;
  const sample = (length << 24) | (bytes[start]! << 16) | (bytes[start + (length >> 1)]! << 8) | bytes[end - 1]!;
  const slot = Math.imul(sample, 0x9e3779b1) >>> (32 - 12);
  const known = RECENT_TEXTS[slot]!;
  let at = start;
  if (known.length === length) while (at < end && known.charCodeAt(at - start) === bytes[at]) at++;
  if (at === end) return known;
  const text = decodeShortUtf8(bytes, start, end);
  // Only ASCII has a character for each byte.
  if (text?.length === length) RECENT_TEXTS[slot] = text;
  return text;
}

/** `null` if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | null {
  if (end - start <= LONGEST_RECENT) return start === end ? "" : recentText(bytes, start, end);
  if (end - start <= SHORT_BYTES) return decodeShortUtf8(bytes, start, end);
  try {
    return STRICT_UTF8.decode(bytes.subarray(start, end));
  } catch (error) {
    // Any other error means that the text is too long for a string, or that the stack has run out.
    if ((error as Error).name === "TypeError") return null;
    throw error;
  }
}

/** From the last byte on, so that padding with zeros is harmless. */
export function decodeVarint(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = end - 1; at >= start; at--) value = value * 128 + (bytes[at]! & 127);
  return value;
}

export function dataViewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}
