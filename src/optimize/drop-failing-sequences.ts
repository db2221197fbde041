import { failsUnobserved } from "../analysis/failing.js";
import { NEVER } from "../ir/build.js";
import { rewrite, type Grammar } from "../ir/grammar.js";

/**
 * &"a" []  =>  %fail
 * Such a sequence is written only to shape an error message. Only where trying it has no other effect.
 */
export function dropFailingSequences(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  if (grammar.readsAll) return grammar;
  return rewrite(grammar, (node) => (failsUnobserved(node, grammar) ? NEVER : node));
}
