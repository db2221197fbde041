import { analyse } from "../analysis/facts.js";
import { Trait } from "../analysis/traits.js";
import { classOf, sequence, textOf } from "../ir/build.js";
import { caselessSets } from "../ir/case-folding.js";
import { mapRules, type Grammar } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { rewrite } from "../ir/traverse.js";

/**
 * Leaves what the fast path needs: all that only the explainer reads goes, and `"ab"i` becomes `$([aA] [bB])`.
 * `%context` and `%explain` stay round code that can call `error()`, because the explainer never sees such an error.
 */
export function eraseNotes(grammar: Grammar): Grammar {
  const analysis = analyse(grammar);
  const erased = rewrite(grammar, (node): Node => {
    if (node.kind === "note") {
      const addsToErrors = node.note.type === "context" || node.note.type === "explain";
      return addsToErrors && analysis.has(node.body, Trait.raises) ? node : node.body;
    }
    if (node.kind === "repeat" && node.max === 0 && node.min === 0) return sequence([], []);
    if (node.kind !== "literal" || !node.ignoreCase) return node;
    const characters = caselessSets(node.text, node.ignoreCase).map(classOf);
    return characters.length === 1 ? characters[0]! : textOf(sequence(characters, []));
  });
  return mapRules(erased, (rule) => {
    const { reuse, ...rest } = rule;
    return reuse?.mode === "explainer" ? rest : rule;
  });
}
