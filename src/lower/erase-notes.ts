import { analyse } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { classOf, sequence, textOf } from "../ir/build.js";
import { caselessSets } from "../ir/case-folding.js";
import { withRules, type Grammar, type Rule } from "../ir/grammar.js";
import type { CoreNode, OptimizedNode } from "../ir/nodes.js";
import { lowerChildren } from "../ir/traverse.js";

/**
 * Leaves what the fast path needs: all that only the explainer reads goes, and `"ab"i` becomes `$([aA] [bB])`.
 * `%context` and `%explain` stay round code that can call `error()`, because the explainer never sees such an error.
 */
export function eraseNotes(grammar: Grammar<"core">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const erase = (node: CoreNode): OptimizedNode => {
    if (node.kind === "note") {
      const { note } = node;
      const body = erase(node.body);
      if (note.type !== "context" && note.type !== "explain") return body;
      return analysis.has(body, Act.raises) ? { kind: "annotate", as: note.type, text: note.text, body } : body;
    }
    if (node.kind === "caseless") {
      const characters = caselessSets(node.text, node.dialect).map(classOf);
      return characters.length === 1 ? characters[0]! : textOf(sequence(characters, []));
    }
    if (node.kind === "repeat" && node.max === 0 && node.min === 0) return sequence([], []);
    return lowerChildren<"core", "optimized">(node, erase);
  };
  const rules = Array.from(grammar.rules.values(), ({ memo, body, ...rest }): Rule<"optimized"> => {
    return { ...rest, body: erase(body), ...(memo && memo.mode !== "explainer" && { memo }) };
  });
  return withRules(grammar, rules);
}
