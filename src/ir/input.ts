/** What a parser reads. All stages see it as a row of units: UTF-16 units, bytes, or the units of an `Alphabet`. */
import type { Alphabet } from "./alphabet.js";
import { NON_ASCII, type Ranges } from "./ranges.js";
import type { Place } from "./source.js";

export type InputKind = "text" | "bytes" | "tokens";

/** `type` is that of a token, if the grammar states it. */
export type Input = { kind: "text" | "bytes" } | { kind: "tokens"; alphabet: Alphabet; type: Place | undefined };

export const TEXT: Input = { kind: "text" };

/** A number of fixed size, by the name that the library has for it. */
export type NumberFormat = `${"u" | "i"}8` | `${"u" | "i" | "f"}${16 | 32 | 64}${"be" | "le"}`;

/**
 * What a match gives in place of its text: its only byte or token, all of them, or what its bytes encode. `utf8` gives
 * `null` if they are not that.
 */
export type Decoding = "item" | "items" | "utf8" | "varint" | NumberFormat;

/** What `$e` and `text()` give. */
export function decodingOfMatch(kind: InputKind): Decoding | undefined {
  return kind === "text" ? undefined : "items";
}

/** The units that are too many and too rare to be worth telling apart in a first set. */
export function rareUnits({ kind }: Input): Ranges {
  return kind === "text" ? NON_ASCII : [];
}
