export type StreamChunk = string | Uint8Array;

/** A web stream, where it cannot be iterated. */
export interface ChunkReadable<Chunk = StreamChunk> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): Promise<void>;
  };
}

export type ChunkSource<Chunk = StreamChunk> = AsyncIterable<Chunk> | Iterable<Chunk> | ChunkReadable<Chunk>;

export async function* chunksOf<Chunk>(source: ChunkSource<Chunk>): AsyncGenerator<Chunk, void, undefined> {
  if (typeof source === "string" || ArrayBuffer.isView(source)) yield source as Chunk;
  else if (Symbol.asyncIterator in source || Symbol.iterator in source) yield* source;
  else {
    const reader = source.getReader();
    try {
      for (let item = await reader.read(); !item.done; item = await reader.read())
        if (item.value !== undefined) yield item.value;
    } finally {
      await reader.cancel();
    }
  }
}
