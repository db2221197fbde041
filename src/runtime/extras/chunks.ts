export type StreamChunk = string | Uint8Array;

/** A web stream, where it cannot be iterated. */
export interface ChunkReadable {
  getReader(): {
    read(): Promise<{ done: boolean; value?: StreamChunk | undefined }>;
    cancel(): Promise<void>;
  };
}

export type ChunkSource = AsyncIterable<StreamChunk> | Iterable<StreamChunk> | ChunkReadable;

async function* chunksOf(source: ChunkSource): AsyncGenerator<StreamChunk, void, undefined> {
  if (typeof source === "string" || source instanceof Uint8Array) yield source;
  else if (Symbol.asyncIterator in source || Symbol.iterator in source) yield* source;
  else {
    const reader = source.getReader();
    try {
      for (let item = await reader.read(); !item.done; item = await reader.read()) yield item.value ?? "";
    } finally {
      await reader.cancel();
    }
  }
}

/** How many bytes at the end start a character without finishing it. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count]!;
    if (byte >> 6 !== 2) return byte >= (count === 1 ? 0xc0 : count === 2 ? 0xe0 : 0xf0) ? count : 0;
  }
  return 0;
}

/** The text up to the first bytes that are not UTF-8, and whether that is all. */
function decodeWhileValid(bytes: Uint8Array): [text: string, valid: boolean] {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  for (let at = text.indexOf("\ufffd"), from = 0, offset = 0; at >= 0; from = at, at = text.indexOf("\ufffd", at + 1)) {
    offset += new TextEncoder().encode(text.slice(from, at)).length;
    if (bytes.subarray(offset, offset + 3).join() !== "239,191,189") return [text.slice(0, at), false];
  }
  return [text, true];
}

/**
 * Pieces of text that split no character and, with `keepsLineEnds`, no CRLF. `null` stands for bytes that are not UTF-8,
 * and ends them.
 */
export async function* textsOf(
  source: ChunkSource,
  keepsLineEnds: boolean,
): AsyncGenerator<string | null, void, undefined> {
  let heldBytes: Uint8Array = new Uint8Array();
  let heldText = "";
  let isFirst = true;
  for await (const chunk of chunksOf(source)) {
    let text: string;
    let valid: boolean;
    if (typeof chunk === "string") [text, valid] = heldBytes.length > 0 ? ["", false] : [chunk, true];
    else {
      const bytes = new Uint8Array(heldBytes.length + chunk.length);
      bytes.set(heldBytes);
      bytes.set(chunk, heldBytes.length);
      const whole = bytes.length - unfinishedBytes(bytes);
      [text, valid] = decodeWhileValid(bytes.subarray(0, whole));
      heldBytes = bytes.slice(whole);
    }
    const hasMark = isFirst && typeof chunk !== "string" && text[0] === "\ufeff";
    isFirst &&= text === "";
    text = heldText + (hasMark ? text.slice(1) : text);
    const last = text.charCodeAt(text.length - 1);
    heldText = valid && (last >> 10 === 0x36 || (keepsLineEnds && last === 13)) ? text.slice(-1) : "";
    yield heldText ? text.slice(0, -1) : text;
    if (!valid) return yield null;
  }
  yield heldText;
  if (heldBytes.length > 0) yield null;
}
