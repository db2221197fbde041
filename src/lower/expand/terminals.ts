/** Literals, classes and patterns, on text. */
import { classOf, constant, INVALID, token } from "../../ir/build.js";
import { charSet } from "../../ir/char-set.js";
import type { Problems } from "../../ir/diagnostics.js";
import { FEX, type Dialect } from "../../ir/dialect.js";
import type { InputKind } from "../../ir/input.js";
import type { NodeOf, SurfaceNode } from "../../ir/nodes.js";
import { CODE_UNITS } from "../../ir/ranges.js";
import type { Place, SourceFile } from "../../ir/source.js";
import type { SyntaxOf } from "../../syntax/tree.js";
import { anyCharacter, setOfClass } from "./classes.js";

/** What the terminals mean on one kind of input. Each is written in a `file`, and its errors belong at a `place`. */
export interface Terminals {
  literal(syntax: SyntaxOf<"literal" | "keyword">, file: SourceFile, place: Place): SurfaceNode;
  class(syntax: SyntaxOf<"class">, file: SourceFile, place: Place): SurfaceNode;
  any(file: SourceFile): SurfaceNode;
  regex(syntax: SyntaxOf<"regex">, place: Place): SurfaceNode;
  /** For a grammar without a `#word` rule. */
  wordCharacter(): SurfaceNode | null;
}

export function textTerminals(problems: Problems): Terminals {
  return {
    literal: (syntax, { dialect }) => expandLiteral(syntax, dialect),
    class: (syntax, { dialect }, place) => expandClass(syntax, dialect, place, problems),
    any: ({ dialect }) => expandAny(dialect),
    regex: (syntax, place) => expandRegex(syntax, place, problems),
    wordCharacter: () => classOf(setOfClass(WORD_CHARACTER, FEX)),
  };
}

export const ANY_UNIT: NodeOf<"class"> = { kind: "class", set: charSet(CODE_UNITS), expectation: { type: "any" } };

const WORD_CHARACTER: SyntaxOf<"class"> = {
  kind: "class",
  parts: [{ property: "\\p{ID_Continue}" }],
  inverted: false,
  ignoreCase: false,
  unicode: true,
  start: 0,
  end: 0,
};

export function expandLiteral({ text, ignoreCase }: SyntaxOf<"literal" | "keyword">, dialect: Dialect): SurfaceNode {
  if (text === "") return token(constant(""));
  return ignoreCase ? { kind: "caseless", text, dialect } : { kind: "literal", text };
}

function expandAny(dialect: Dialect): SurfaceNode {
  return { kind: "class", set: anyCharacter(dialect), expectation: { type: "any" } };
}

function expandClass(syntax: SyntaxOf<"class">, dialect: Dialect, place: Place, problems: Problems): SurfaceNode {
  const { inverted, ignoreCase, unicode } = syntax;
  // Peggy reads `[^]` as `.`, and `[^]u` as any code point but a surrogate.
  if (!dialect.codePoints && inverted && syntax.parts.length === 0)
    return unicode
      ? expandClass({ ...syntax, parts: [["\ud800", "\udfff"]] }, dialect, place, problems)
      : expandAny(dialect);
  const parts = syntax.parts.map((part) => (typeof part === "string" || Array.isArray(part) ? part : part.property));
  try {
    // Only Peggy needs a flag for code points, so only its messages show one.
    const expectation = {
      type: "class",
      parts,
      inverted,
      ignoreCase,
      unicode: unicode && !dialect.codePoints,
    } as const;
    return { kind: "class", set: setOfClass(syntax, dialect), expectation };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    problems.report("syntax", "This class names a Unicode property that JavaScript does not have.", place);
    return INVALID;
  }
}

function expandRegex({ source, flags }: SyntaxOf<"regex">, place: Place, problems: Problems): SurfaceNode {
  try {
    const regex = new RegExp(source, flags);
    return { kind: "regex", source: regex.source, flags: regex.flags.replace(/[dgy]/g, "") };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    problems.report("syntax", `${error.message}.`, place);
    return INVALID;
  }
}

export function refuseRegex(kind: InputKind, place: Place, problems: Problems): SurfaceNode {
  problems.report("input", `A regular expression needs text, and this grammar reads ${kind}.`, place);
  return INVALID;
}
