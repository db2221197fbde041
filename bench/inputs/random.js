/** Seeded, so that every run parses the same inputs. */

const WORDS = (
  "order item total price count index name value node list queue buffer offset width height colour state result " +
  "user account message event handler path depth limit weight label source target cache entry window format"
).split(" ");

export function seeded(seed = 1) {
  const fraction = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const integer = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const pick = (...choices) => choices[integer(0, choices.length - 1)];
  const some = (min, max, make) => Array.from({ length: integer(min, max) }, (_, index) => make(index));
  const word = () => pick(...WORDS);
  return {
    fraction,
    integer,
    pick,
    some,
    word,
    /** Calls one of the functions. */
    either: (...makers) => pick(...makers)(),
    chance: (probability) => fraction() < probability,
    words: (min, max) => some(min, max, word).join(" "),
    name: () => `${word()}${pick("", "", "s", `_${word()}`)}`,
    decimal: () => (fraction() * 1000).toFixed(2),
    instant: () => new Date(1.6e12 + fraction() * 1e11).toISOString(),
  };
}

/** Parts from `make(random, index)`, until they fill `size` characters. */
export function fill(size, make) {
  const [random, parts] = [seeded(), []];
  for (let length = 0; length < size; length += parts.at(-1).length) parts.push(make(random, parts.length));
  return parts;
}

/** One flat string, as reading a file gives. V8 reads a concatenation through an indirection. */
export const asRead = (text) => Buffer.from(text).toString();
