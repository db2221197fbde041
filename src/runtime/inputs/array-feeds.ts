/** Streams of bytes and of tokens. */
import type { BaseOptions, Run } from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import { chunksOf, type ChunkSource } from "../extras/chunks.js";
import type { Feed } from "../extras/stream.js";
import { ByteInput, checkedBytes, PART_ENDS } from "./bytes.js";
import { openTokens, TokenInput, unitsOfTokens, type TokenReader } from "./tokens.js";

/** Only an error that has found nothing could find something else. */
function foundNothing(run: Run, error: LocatedError): boolean {
  return error !== run.raised && error.expected !== null && error.found === null;
}

function joinUnits<Units extends Uint8Array | Uint16Array>(make: (length: number) => Units, parts: Units[]): Units {
  const whole = make(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

function joinBytes(parts: Uint8Array[]): Uint8Array {
  return joinUnits<Uint8Array>((length) => new Uint8Array(length), parts);
}

export function byteFeed(source: ChunkSource<Uint8Array>, options: BaseOptions | undefined): Feed<Uint8Array> {
  let input = new ByteInput(new Uint8Array(), options?.grammarSource);

  /** Holds chunks back while a length that has been read is not reached. It copies them, as a source may reuse its own. */
  async function* pieces(): AsyncGenerator<Uint8Array, void, undefined> {
    const held: Uint8Array[] = [];
    let received = 0;
    for await (const chunk of chunksOf(source)) {
      held.push(new Uint8Array(checkedBytes(chunk, "Each chunk")));
      received += chunk.length;
      if (received >= input.origin.offset + (input.awaited ?? 0))
        yield held.length > 1 ? joinBytes(held.splice(0)) : held.pop()!;
    }
    yield joinBytes(held);
  }

  return {
    pieces: pieces(),
    advance(dropped, arrived) {
      const bytes = joinBytes([input.units.subarray(dropped), ...arrived]);
      input = new ByteInput(bytes, input.source, input.origin.offset + dropped);
      return { input, index: input, partial: "" };
    },
    mayChange: (run, error) => foundNothing(run, error) && !error.reasons.includes(PART_ENDS),
  };
}

export function tokenFeed<Token>(
  source: ChunkSource<Token | readonly Token[]>,
  options: BaseOptions | undefined,
  reader: TokenReader,
): Feed<unknown[]> {
  let input = openTokens<unknown>([], options, reader);

  async function* pieces(): AsyncGenerator<unknown[], void, undefined> {
    for await (const chunk of chunksOf(source)) yield Array.isArray(chunk) ? [...chunk] : [chunk];
  }

  return {
    pieces: pieces(),
    advance(dropped, arrived) {
      const added = arrived.flat();
      const parts = [input.units.subarray(dropped), unitsOfTokens(added, reader)];
      const units = joinUnits<Uint16Array>((length) => new Uint16Array(length), parts);
      const tokens = input.items.slice(dropped).concat(added);
      input = new TokenInput(tokens, units, reader, input.source, input.origin.offset + dropped);
      return { input, index: input, partial: "" };
    },
    mayChange: foundNothing,
  };
}
