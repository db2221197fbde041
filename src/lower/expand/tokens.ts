/** The terminals of a grammar for tokens. Each is a class, whose set is known once all of them are. */
import { Alphabet } from "../../ir/alphabet.js";
import { decoded, INVALID, NEVER } from "../../ir/build.js";
import { charSet } from "../../ir/char-set.js";
import type { Problems } from "../../ir/diagnostics.js";
import { rewrite, type Grammar } from "../../ir/grammar.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import { CODE_UNITS, covers } from "../../ir/ranges.js";
import { descendants } from "../../ir/traverse.js";
import { inputPlaceOf, tokenPartsOf } from "../../resolve/lookup.js";
import { isLibrary } from "../../resolve/library.js";
import type { Unit } from "../../resolve/unit.js";
import type { Expectation } from "../../runtime/errors/expectation.js";
import { ANY_UNIT, expandLiteral, refuseRegex, type Terminals } from "./terminals.js";

export function oneToken(expectation: Expectation): SurfaceNode {
  return decoded({ ...ANY_UNIT, expectation }, "item");
}

export function tokenTerminals(problems: Problems): Terminals {
  return {
    literal(syntax, { dialect }) {
      const { text, ignoreCase } = syntax;
      return text === "" ? expandLiteral(syntax, dialect) : oneToken({ type: "literal", text, ignoreCase });
    },
    class(_syntax, file, place) {
      // All that the library has here is `[]`.
      if (isLibrary(file)) return NEVER;
      const message =
        'A class matches a character, and this grammar reads tokens. Write a text in quotes, or %kind<"…">.';
      problems.report("input", message, place);
      return INVALID;
    },
    any: () => oneToken({ type: "any" }),
    regex: (_syntax, place) => refuseRegex("tokens", place, problems),
    wordCharacter: () => null,
  };
}

/** Gives the grammar its alphabet, and each class its set. */
export function assignUnits(
  grammar: Omit<Grammar<"surface">, "input">,
  root: Unit,
  problems: Problems,
): Grammar<"surface"> {
  const nodes = [...grammar.rules.values()].flatMap(({ body }) => descendants(body));
  const alphabet = new Alphabet(nodes.flatMap((node) => (node.kind === "class" && node.expectation) || []));
  if (!covers(CODE_UNITS, alphabet.units)) {
    const { texts, lowered, kinds, kindBits } = alphabet;
    const message = `This grammar names ${texts.length + lowered.length} texts of tokens. With ${kinds.length} kinds, the limit is ${Math.max((0x10000 >> kindBits) - 1, 0)}.`;
    problems.abort("limit", message, inputPlaceOf(root)!);
  }
  const input = { kind: "tokens", alphabet, type: tokenPartsOf(root, "type")[0] } as const;
  return rewrite({ ...grammar, input }, (node) =>
    node.kind === "class" && node.expectation ? { ...node, set: charSet(alphabet.unitsOf(node.expectation)) } : node,
  );
}
