/** Every way in which a Peggy file differs from a `.fex` file. The compiler asks for a trait, never for the dialect. */
export interface Dialect {
  // ---- Syntax

  /** A code block ends where its braces balance, and what Peggy refuses of the base syntax is an error. */
  peggySyntax: boolean;
  /** `import` names a compiled parser, and means the grammar that lies beside it. */
  importsCompiledParsers: boolean;
  /** Advice in a message may name attributes such as `#memo`. Otherwise it names flags. */
  advisesAttributes: boolean;
  /** A loop is accepted if only the end of the input could make its body match nothing, and it tests for that. */
  provesProgressAtEnd: boolean;
  /** Recursion without a base case is an error even if it consumes first. */
  refusesEndlessRecursion: boolean;

  // ---- Matching

  /** `.` and classes match a code point. Otherwise they match a UTF-16 unit, unless the class is marked as Unicode. */
  codePoints: boolean;
  /** How `i` compares: as a regular expression with the flags `iu`, or by `toLowerCase`. Bytes have only ASCII's cases. */
  caseless: "folded" | "lowered" | "ascii";
  /** A computed count wraps round at 32 bits. */
  int32Counts: boolean;

  // ---- The grammar's code

  /** It is TypeScript, and the parser's types are inferred from it. */
  typed: boolean;
  /**
   * It counts as having effects unless proved otherwise. Memoization must then not show: code that changes a value
   * invalidates the memos that may hold it.
   */
  assumesEffects: boolean;
  /**
   * Module code stands outside the parser, and the per-parse block is the body of `parse`. So builtins are unknown to
   * the first and hide its names, and the second has the `this` and `arguments` of `parse`, and may redeclare a builtin.
   */
  builtinsInsideParse: boolean;
  /** A predicate or a count that gives a promise is an error. */
  refusesPromises: boolean;
  /** An import is evaluated even if none of its names is used. */
  keepsUnusedImports: boolean;
  /** `location()` takes two offsets. */
  locationTakesOffsets: boolean;

  // ---- Errors

  /** The runtime's class for an error, and its functions that make one and word it. */
  errors: {
    class: "ParseError" | "PeggyError";
    describe: "describeAsFex" | "describeAsPeggy";
    message: "expectationMessage" | "peggyMessage";
  };
  /** An error has a `summary` and an `opener`. */
  summarizes: boolean;
  /** Lines end at `\n` alone. */
  onlyLineFeeds: boolean;
  /** A failed lookahead or predicate counts towards the farthest failure. */
  countsLookaheads: boolean;
  /** Neighbouring alternatives of one character each fail as one class. */
  mergesCharacters: boolean;
}

export const FEX: Dialect = {
  peggySyntax: false,
  importsCompiledParsers: false,
  advisesAttributes: true,
  provesProgressAtEnd: true,
  refusesEndlessRecursion: true,
  codePoints: true,
  caseless: "folded",
  int32Counts: false,
  typed: true,
  assumesEffects: false,
  builtinsInsideParse: false,
  refusesPromises: true,
  keepsUnusedImports: false,
  locationTakesOffsets: true,
  errors: { class: "ParseError", describe: "describeAsFex", message: "expectationMessage" },
  summarizes: true,
  onlyLineFeeds: false,
  countsLookaheads: true,
  mergesCharacters: false,
};

export const PEGGY: Dialect = {
  peggySyntax: true,
  importsCompiledParsers: true,
  advisesAttributes: false,
  provesProgressAtEnd: false,
  refusesEndlessRecursion: false,
  codePoints: false,
  caseless: "lowered",
  int32Counts: true,
  typed: false,
  assumesEffects: true,
  builtinsInsideParse: true,
  refusesPromises: false,
  keepsUnusedImports: true,
  locationTakesOffsets: false,
  errors: { class: "PeggyError", describe: "describeAsPeggy", message: "peggyMessage" },
  summarizes: false,
  onlyLineFeeds: true,
  countsLookaheads: false,
  mergesCharacters: true,
};

export function dialectOf(path: string): Dialect {
  return /\.(peggy|pegjs)$/i.test(path) ? PEGGY : FEX;
}
