import { choice, classOf, constant, INVALID, not, noted, sequence, token } from "../../ir/build.js";
import { FEX, type Dialect } from "../../ir/dialect.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import type { Place } from "../../ir/source.js";
import { markedIn, withSupers } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import { isLibraryUse, syntaxChildren, type Syntax, type SyntaxOf } from "../../syntax/tree.js";
import { anyCharacter, setOfClass } from "./classes.js";
import type { Instances } from "./instances.js";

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

export function expandAny(dialect: Dialect): SurfaceNode {
  return { kind: "class", set: anyCharacter(dialect), expectation: { type: "any" } };
}

export function expandClass(
  syntax: SyntaxOf<"class">,
  dialect: Dialect,
  place: Place,
  instances: Instances,
): SurfaceNode {
  const { inverted, ignoreCase, unicode } = syntax;
  // Peggy reads `[^]` as `.`, and `[^]u` as any code point but a surrogate.
  if (!dialect.codePoints && inverted && syntax.parts.length === 0)
    return unicode
      ? expandClass({ ...syntax, parts: [["\ud800", "\udfff"]] }, dialect, place, instances)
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
    instances.problems.report("syntax", "This class names a Unicode property that JavaScript does not have.", place);
    return INVALID;
  }
}

export function expandRegex({ source, flags }: SyntaxOf<"regex">, place: Place, { problems }: Instances): SurfaceNode {
  try {
    const regex = new RegExp(source, flags);
    return { kind: "regex", source: regex.source, flags: regex.flags.replace(/[dgy]/g, "") };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    problems.report("syntax", `${error.message}.`, place);
    return INVALID;
  }
}

/** The file's `#word` rule, else the root's, else any character of an identifier. */
export function wordCharacter(unit: Unit, instances: Instances): SurfaceNode {
  const rule = markedIn(unit, "word") ?? markedIn(instances.units[0]!, "word");
  return rule?.syntax.parameters.length === 0 ? instances.callTo(rule) : classOf(setOfClass(WORD_CHARACTER, FEX));
}

/** `` `if` ``  =>  "if" !Word */
export function expandKeyword(syntax: SyntaxOf<"keyword">, unit: Unit, instances: Instances): SurfaceNode {
  const { text, ignoreCase } = syntax;
  const body = sequence([expandLiteral(syntax, FEX), not(wordCharacter(unit, instances)), constant(text)]);
  return token(noted({ type: "keyword", text, ignoreCase }, body));
}

function hardKeywordsIn(node: Syntax): SyntaxOf<"keyword">[] {
  if (node.kind === "keyword") return [node];
  return isLibraryUse(node, "soft") ? [] : syntaxChildren(node).flatMap(hardKeywordsIn);
}

/** Every keyword of every rule that is in force, the longest first. Wants all else expanded, to know the soft ones. */
export function anyKeyword(instances: Instances): SurfaceNode {
  const keywords = new Map<string, { syntax: SyntaxOf<"keyword">; unit: Unit }>();
  const inForce = instances.units.flatMap(({ definitions }) => definitions.filter(({ replacedBy }) => !replacedBy));
  for (const { unit, syntax: rule } of inForce.flatMap(withSupers)) {
    for (const syntax of hardKeywordsIn(rule.body))
      if (!instances.softKeywords.has(syntax)) keywords.set(`${syntax.ignoreCase} ${syntax.text}`, { syntax, unit });
  }
  const ordered = [...keywords.values()].sort((a, b) => b.syntax.text.length - a.syntax.text.length);
  return token(choice(ordered.map(({ syntax, unit }) => expandKeyword(syntax, unit, instances))));
}
