import { buffer } from "node:stream/consumers";
import type { InputKind } from "../../ir/input.js";
import { locationOf, placeIn, sourceFile } from "../../ir/source.js";
import { codeFrame } from "../../runtime/errors/code-frame.js";
import { MOST_BYTES } from "../../runtime/inputs/bytes.js";
import { NotationFault, readNotation, type ParserInput } from "../../tools/notation.js";
import { decodeChunks, decodeText, EncodingError } from "../decode.js";
import { Failure } from "./failure.js";
import type { EncodingFlag } from "./flags.js";
import { inputChunks, inputName, readBytes, STANDARD_STREAM } from "./read.js";

export interface InputFlags extends EncodingFlag {
  text?: string;
  hex?: boolean;
}

/** One input of `fex run`: a file, standard input or the text of `-e`. */
export class InputSource {
  readonly path: string;
  readonly name: string;
  readonly #kind: InputKind;
  readonly #flags: InputFlags;

  constructor(path: string, kind: InputKind, flags: InputFlags) {
    this.path = path;
    this.name = flags.text !== undefined ? "<text>" : inputName(path);
    this.#kind = kind;
    this.#flags = flags;
  }

  async text(): Promise<string> {
    if (this.#flags.text !== undefined) return this.#flags.text;
    const bytes = await this.#bytes();
    try {
      return decodeText(bytes, this.name, this.#flags.encoding);
    } catch (error) {
      throw error instanceof EncodingError ? error : this.#tooLarge();
    }
  }

  async whole(): Promise<ParserInput> {
    if (this.#isRaw) {
      const { buffer: memory, byteOffset, length } = await this.#bytes();
      if (length > MOST_BYTES) throw this.#tooLarge();
      // A view of a `Buffer` is one too, and its JSON is no array.
      return new Uint8Array(memory, byteOffset, length);
    }
    const text = await this.text();
    const input = readNotation(text, this.#kind);
    if (!(input instanceof NotationFault)) return input;
    const file = sourceFile(this.name, text);
    throw new Failure(`${input.message}\n${codeFrame(file.index, locationOf(placeIn(file, input)))}`);
  }

  /** Reads on only when `afterChunk` has ended. Hex and tokens are one chunk. */
  async *chunks(afterChunk: (size: number) => Promise<void>): AsyncGenerator<ParserInput> {
    const { text, encoding } = this.#flags;
    if (text !== undefined || !this.#isStreamed) return yield await this.whole();
    const bytes = this.#stream(afterChunk);
    yield* this.#isRaw ? bytes : decodeChunks(bytes, this.name, encoding);
  }

  get #isRaw(): boolean {
    return this.#kind === "bytes" && !this.#flags.hex;
  }

  get #isStreamed(): boolean {
    return this.#isRaw || this.#kind === "text";
  }

  async #bytes(): Promise<Buffer> {
    if (this.#flags.text !== undefined) return Buffer.from(this.#flags.text);
    return this.path === STANDARD_STREAM ? buffer(inputChunks(this.path)) : readBytes(this.path);
  }

  async *#stream(afterChunk: (size: number) => Promise<void>): AsyncGenerator<Uint8Array> {
    for await (const chunk of inputChunks(this.path)) {
      yield chunk;
      await afterChunk(chunk.length);
    }
  }

  #tooLarge(): Failure {
    const advice = this.#isStreamed ? " --each parses it record by record." : "";
    return new Failure(`${this.name} is too large to parse in one piece.${advice}`);
  }
}
