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
const RECENT_TEXTS: string[] = new Array<string>(4096).fill("");

/** Short texts are mostly names that come again. A string that has been a key once is quicker as one than a new string. */
function recentText(bytes: Uint8Array, start: number, end: number, hash: number): string {
  const slot = hash & (RECENT_TEXTS.length - 1);
  const known = RECENT_TEXTS[slot]!;
  let at = start;
  if (known.length === end - start) while (at < end && known.charCodeAt(at - start) === bytes[at]) at++;
  return at === end && at > start ? known : (RECENT_TEXTS[slot] = decodeLatin1(bytes, start, end));
}

/** `null` if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | null {
  if (end - start <= SHORT_BYTES) {
    let bits = 0;
    let hash = 0;
    for (let at = start; at < end; at++) {
      bits |= bytes[at]!;
      hash = (Math.imul(hash, 31) + bytes[at]!) | 0;
    }
    if (bits < 128)
      return end - start > LONGEST_RECENT ? decodeLatin1(bytes, start, end) : recentText(bytes, start, end, hash);
  }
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

const NUMBER_VIEW: DataView = new DataView(new ArrayBuffer(8));

function int32At(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

/** A view of a copy of a number's bytes. To make one of the input would cost more than a short parse. */
export function numberView(bytes: Uint8Array, start: number, size: 4 | 8): DataView {
  NUMBER_VIEW.setInt32(0, int32At(bytes, start));
  if (size === 8) NUMBER_VIEW.setInt32(4, int32At(bytes, start + 4));
  return NUMBER_VIEW;
}
