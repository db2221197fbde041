import { isHopeless } from "../analysis/failing.js";
import { NEVER } from "../ir/build.js";
import type { Grammar } from "../ir/grammar.js";
import { rewrite } from "../ir/traverse.js";

/**
 * &"a" []  =>  %fail
 * Such a sequence is written for the explainer's sake. Only where trying it would leave no trace.
 */
export function dropHopelessSequences(grammar: Grammar): Grammar {
  return rewrite(grammar, (node) => (isHopeless(node, grammar) ? NEVER : node));
}
