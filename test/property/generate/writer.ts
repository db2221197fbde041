/** What the parts of the grammar generator share. */
import type { Random } from "../random.js";

const COMMON = [
  "idioms",
  "unicode",
  "counts",
  "effects",
  "raise",
  "names",
  "backtracking",
  "predicates",
  "closures",
] as const;

export const PEGGY_FEATURES = [...COMMON, "mutation"] as const;

export const FEX_FEATURES = [
  ...COMMON,
  ...(["skip", "keywords", "regexes", "templates", "imports", "levels", "direct", "indirect", "nodes"] as const),
  ...(["state", "memo", "cut", "messages", "notes", "recover", "loops", "scanners", "values", "indentation"] as const),
  ...(["extends", "expect", "fields", "comments"] as const),
] as const;

const FOR_ANY_INPUT = FEX_FEATURES.filter(
  (feature) => !["unicode", "regexes", "indentation", "values"].includes(feature),
);

/** Each grammar for bytes has the feature `bytes`, besides a pair of these. */
export const BYTE_FEATURES = [...FOR_ANY_INPUT, "values", "parts"] as const;

export const TOKEN_FEATURES = FOR_ANY_INPUT;

export type Feature = (typeof FEX_FEATURES)[number] | (typeof PEGGY_FEATURES)[number] | "bytes" | "parts";

/** What an expression may be at the place where it is written. The generator writes only legal grammars. */
export interface Slot {
  depth: number;
  /** It must consume something whenever it matches. */
  consumes: boolean;
  /** Something was consumed since the rule began, so any rule may be called without left recursion. */
  guarded: boolean;
  labels: readonly string[];
  /** Rules that never lead back to this one without consuming, and those that may. */
  below: readonly string[];
  above: readonly string[];
}

export class Writer {
  readonly random: Random;
  readonly features: readonly Feature[];
  readonly isPeggy: boolean;
  readonly letters: readonly string[];
  /** The rules that may match nothing. */
  readonly nullable = new Set<string>();
  /** The rules of the file that extends the one being written. */
  readonly overrides: string[] = [];
  #count = 0;

  constructor(random: Random, features: readonly Feature[], isPeggy: boolean) {
    this.random = random;
    this.features = features;
    this.isPeggy = isPeggy;
    // Peggy's "İ"i does not match "İ", whose lower case is longer.
    const cased = [..."éÉkK\u212aſsSß😀😁𐐀𐐨", ...(isPeggy ? "" : "İ")];
    const wide = this.has("unicode") ? random.shuffled(cased).slice(0, 5) : [];
    this.letters = [..."aabbc1,;", ...(random.chance(0.3) ? "A\n" : ""), ...wide, ...(this.has("bytes") ? "\0éÉ" : "")];
  }

  has(feature: Feature): boolean {
    return this.features.includes(feature);
  }

  sometimes(feature: Feature, probability: number): boolean {
    return this.has(feature) && this.random.chance(probability);
  }

  /** A name that the grammar does not have yet. */
  fresh(prefix: string): string {
    return `${prefix}${++this.#count}`;
  }

  oneOf(...options: (() => string)[]): string {
    return this.random.pick(options)();
  }
}
