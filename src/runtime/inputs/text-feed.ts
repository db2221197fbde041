/** Streams of text, which may come as UTF-8. */
import type { BaseOptions, Engine } from "../core/run.js";
import { indexText, positionIn } from "../errors/location.js";
import { chunksOf, type ChunkSource } from "../extras/chunks.js";
import type { Feed } from "../extras/stream.js";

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
async function* textsOf(source: ChunkSource, keepsLineEnds: boolean): AsyncGenerator<string | null, void, undefined> {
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

export function textFeed(source: ChunkSource, options: BaseOptions | undefined, engine: Engine): Feed<string> {
  let index = indexText("", options?.grammarSource, engine.onlyLineFeeds);
  // The position behind a carriage return depends on whether a line feed follows.
  const locates = engine.locates || (engine.trace && "tracer" in (options ?? {}));
  return {
    pieces: textsOf(source, Boolean(locates && !engine.onlyLineFeeds)),
    advance(dropped, arrived) {
      const input = index.text.slice(dropped) + arrived.join("");
      index = indexText(input, index.source, index.onlyLineFeeds, positionIn(index, dropped));
      return { input, index, partial: `${input}\0` };
    },
    // An error quotes the whole word that it found, and a line may end in CRLF.
    mayChange({ raised }, error) {
      const quotesInput = error !== raised && error.expected !== null;
      return index.text.endsWith("\r") || (quotesInput && /^$|^\p{ID_Continue}/u.test(error.found ?? ""));
    },
  };
}
