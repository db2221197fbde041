/**
 * Trying a long record again for each small chunk would take quadratic time, and waiting for more text might wait for
 * ever. So once the attempts have read much more than the record holds, chunks are gathered, but only for about as long
 * as an attempt takes.
 */

/** In code units: what the attempts at one record may read besides a few times its length. */
const FREE_REREADING = 4_194_304;
const REREADINGS = 3;
const UNITS_PER_MILLISECOND = 20_000;

/** Joins texts that come faster than they are worth trying. `unfinished` gives the length of the record that waits. */
export async function* pacedTexts(
  texts: AsyncGenerator<string | null, void, undefined>,
  unfinished: () => number,
): AsyncGenerator<string | null, void, undefined> {
  let gathered = "";
  let reread = 0;
  let next: Promise<IteratorResult<string | null, void>> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wake = (): void => {};
  let isOverdue = false;

  function* release(): Generator<string, void> {
    clearTimeout(timer);
    const [text, length] = [gathered, unfinished() + gathered.length];
    [gathered, timer, isOverdue] = ["", undefined, false];
    if (text !== "") yield text;
    reread = unfinished() < length ? 0 : reread + length;
  }

  try {
    for (;;) {
      const coming = (next ??= texts.next());
      if (gathered !== "") {
        timer ??= setTimeout(() => ((isOverdue = true), wake()), unfinished() / UNITS_PER_MILLISECOND);
        // A failure of the source comes after the records that it has given.
        const isText = await new Promise((resolve) => {
          wake = () => resolve(false);
          coming.then(({ value }) => resolve(typeof value === "string"), wake);
        });
        if (isOverdue || !isText) yield* release();
      }
      const { done, value } = await coming;
      next = undefined;
      if (done) return;
      if (value === null) return yield null;
      gathered += value;
      if (reread <= FREE_REREADING + REREADINGS * (unfinished() + gathered.length)) yield* release();
    }
  } finally {
    clearTimeout(timer);
    const closing = texts.return();
    // Closing waits for the chunk that has been asked for, and that may never come.
    if (next) closing.catch(() => {});
    else await closing;
  }
}
