import { choice, constant, not, noted, sequence, token } from "../../ir/build.js";
import { FEX } from "../../ir/dialect.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import { placeIn, type Place } from "../../ir/source.js";
import { markedIn, withSupers } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import { isLibraryUse, syntaxChildren, type Syntax, type SyntaxOf } from "../../syntax/tree.js";
import type { Instances } from "./instances.js";

/** The file's `#word` rule, else the root's, else the input's own word character. Tokens have none. */
export function wordCharacter(unit: Unit, instances: Instances): SurfaceNode | null {
  const rule = markedIn(unit, "word") ?? markedIn(instances.units[0]!, "word");
  const usual = instances.terminals.wordCharacter();
  return usual && rule?.syntax.parameters.length === 0 ? instances.callTo(rule) : usual;
}

/** `` `if` ``  =>  "if" !Word */
export function expandKeyword(
  syntax: SyntaxOf<"keyword">,
  unit: Unit,
  place: Place,
  instances: Instances,
): SurfaceNode {
  const { text, ignoreCase } = syntax;
  const literal = instances.terminals.literal(syntax, { ...unit.file, dialect: FEX }, place);
  const word = wordCharacter(unit, instances);
  const body = word ? sequence([literal, not(word), constant(text)]) : literal;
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
  return token(
    choice(ordered.map(({ syntax, unit }) => expandKeyword(syntax, unit, placeIn(unit.file, syntax), instances))),
  );
}
