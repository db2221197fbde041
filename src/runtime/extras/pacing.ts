/**
 * Trying a long record again for each small chunk would take quadratic time, and waiting for more might wait for
 * ever. So once the attempts have read much more than the record holds, chunks are gathered, but only for about as long
 * as an attempt takes.
 */

/** In units: what the attempts at one record may read besides a few times its length. */
const FREE_REREADING = 4_194_304;
const REREADINGS = 3;
const UNITS_PER_MILLISECOND = 20_000;

/** Gathers pieces that come faster than they are worth trying. `unfinished` gives the length of the record that waits. */
export async function* pacedPieces<Piece extends { length: number }>(
  pieces: AsyncGenerator<Piece | null, void, undefined>,
  unfinished: () => number,
): AsyncGenerator<Piece[] | null, void, undefined> {
  const gathered: Piece[] = [];
  let size = 0;
  let reread = 0;
  let next: Promise<IteratorResult<Piece | null, void>> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wake = (): void => {};
  let isOverdue = false;

  function* release(): Generator<Piece[], void> {
    clearTimeout(timer);
    const length = unfinished() + size;
    [size, timer, isOverdue] = [0, undefined, false];
    if (gathered.length > 0) yield gathered.splice(0);
    reread = unfinished() < length ? 0 : reread + length;
  }

  try {
    for (;;) {
      const coming = (next ??= pieces.next());
      if (size > 0) {
        timer ??= setTimeout(() => ((isOverdue = true), wake()), unfinished() / UNITS_PER_MILLISECOND);
        // A failure of the source comes after the records that it has given.
        const isPiece = await new Promise((resolve) => {
          wake = () => resolve(false);
          coming.then(({ value }) => resolve(value !== null && value !== undefined), wake);
        });
        if (isOverdue || !isPiece) yield* release();
      }
      const { done, value } = await coming;
      next = undefined;
      if (done) return;
      if (value === null) return yield null;
      // Only a strict TypeScript learns that from `done`.
      const piece = value as Piece;
      if (piece.length > 0) gathered.push(piece);
      size += piece.length;
      if (reread <= FREE_REREADING + REREADINGS * (unfinished() + size)) yield* release();
    }
  } finally {
    clearTimeout(timer);
    const closing = pieces.return();
    // Closing waits for the chunk that has been asked for, and that may never come.
    if (next) closing.catch(() => {});
    else await closing;
  }
}
