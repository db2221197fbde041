import { Buffer, isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import { loadStandardDecoder } from "./legacy-encodings.cjs";

/** Bytes that are not text in their encoding. The message names the file, the place and the cause. */
export class EncodingError extends Error {
  override name = "EncodingError";
}

/** Byte-order marks in hex. That of UTF-32LE starts like that of UTF-16LE, so it comes first. */
const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

const HEAD_SIZE = 4;
/** A block with a bad byte is read again byte by byte, so blocks are small. */
const BLOCK_SIZE = 1 << 16;

/** Node's own tables for legacy encodings differ from the WHATWG standard's, and give wrong text without an error. */
function decoderFor(encoding: string): TextDecoder {
  const Decoder = /^utf-(8|16[lb]e)$/.test(encoding) ? TextDecoder : loadStandardDecoder();
  return new Decoder(encoding, { fatal: true });
}

export function isEncoding(name: string): boolean {
  try {
    return Boolean(decoderFor(name));
  } catch {
    return false;
  }
}

/** The encoding that a byte-order mark at the start of the bytes stands for. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  return MARKS.find(([mark]) => head.startsWith(mark))?.[1];
}

/** A byte-order mark decides the encoding and is dropped. Without one it is `encoding`, else UTF-8. */
export function decodeText(bytes: Uint8Array, path: string, encoding?: string): string {
  const chosen = chooseEncoding(bytes, path, encoding);
  if (chosen === "utf-8" && isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const decoder = new StrictDecoder(path, chosen);
  return [...decoder.read(bytes), ...decoder.end()].join("");
}

/** `encoding` is only the fallback, so that a grammar in UTF-8 can be run on input in a code page. */
export function decodeSource(bytes: Uint8Array, path: string, encoding: string | undefined): string {
  try {
    return decodeText(bytes, path);
  } catch (error) {
    if (!encoding || !(error instanceof EncodingError)) throw error;
    return decodeText(bytes, path, encoding);
  }
}

/** `decodeText` for a stream. All the text before a bad byte is given before the error. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  path: string,
  encoding?: string,
): AsyncGenerator<string> {
  let head = new Uint8Array();
  let decoder: StrictDecoder | undefined;
  for await (const chunk of chunks) {
    if (decoder) {
      yield* decoder.read(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < HEAD_SIZE) continue;
    decoder = new StrictDecoder(path, chooseEncoding(head, path, encoding));
    yield* decoder.read(head);
  }
  yield* decoder ? decoder.end() : [decodeText(head, path, encoding)];
}

function headOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, HEAD_SIZE)).toString("hex");
}

function chooseEncoding(bytes: Uint8Array, path: string, given: string | undefined): string {
  const known = markedEncoding(bytes) ?? given;
  if (known?.startsWith("utf-32")) {
    throw new EncodingError(`${path}:1:1: The file is in UTF-32, which cannot be read. Save it as UTF-8.`);
  }
  if (known) return known;
  // Latin text in UTF-16 is also valid UTF-8, with a NUL beside every letter.
  const head = headOf(bytes);
  const likely = /^((?!00)..00){2}$/.test(head) ? "utf-16le" : /^(00(?!00)..){2}$/.test(head) ? "utf-16be" : null;
  if (!likely) return "utf-8";
  throw new EncodingError(
    `${path}:1:1: The file looks like UTF-16 without a byte-order mark. ` +
      `Read it with --encoding ${likely}, or with --encoding utf-8 if its NUL characters are meant.`,
  );
}

/** Decodes block by block, and knows the line and column of a bad byte. */
class StrictDecoder {
  readonly #path: string;
  /** A decoder that has thrown has lost its state, so a second one validates each block first. */
  readonly #validator: TextDecoder;
  readonly #reader: TextDecoder;
  #line = 1;
  #column = 1;
  #afterReturn = false;

  constructor(path: string, encoding: string) {
    this.#path = path;
    this.#validator = decoderFor(encoding);
    this.#reader = decoderFor(encoding);
  }

  *read(bytes: Uint8Array): Generator<string> {
    for (let start = 0; start < bytes.length; start += BLOCK_SIZE) {
      const block = bytes.subarray(start, start + BLOCK_SIZE);
      const isValid = attempt(this.#validator, block) !== null;
      yield this.#advance(isValid ? attempt(this.#reader, block)! : this.#validStart(block));
      if (!isValid) throw this.#error("The bytes here are not valid");
    }
  }

  *end(): Generator<string> {
    const rest = attempt(this.#reader);
    if (rest === null) throw this.#error("The file ends in the middle of a character of");
    if (rest) yield rest;
  }

  #validStart(block: Uint8Array): string {
    let text = "";
    for (const byte of block) {
      const more = attempt(this.#reader, Uint8Array.of(byte));
      if (more === null) break;
      text += more;
    }
    return text;
  }

  #advance(text: string): string {
    const lines = (this.#afterReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    this.#line += lines.length - 1;
    this.#column = (lines.length > 1 ? 1 : this.#column) + lines.at(-1)!.length;
    if (text) this.#afterReturn = text.endsWith("\r");
    return text;
  }

  #error(cause: string): EncodingError {
    return new EncodingError(
      `${this.#path}:${this.#line}:${this.#column}: ${cause} ${this.#reader.encoding.toUpperCase()}. ` +
        "Save the file as UTF-8, or name its encoding, as in --encoding windows-1252.",
    );
  }
}

/** Without `bytes`, ends the stream. */
function attempt(decoder: TextDecoder, bytes?: Uint8Array): string | null {
  try {
    return decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    return null;
  }
}
