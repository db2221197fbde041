import { analyse } from "../analysis/facts.js";
import { rewrite, type Grammar } from "../ir/grammar.js";

/**
 * A count that was read from bytes may be absurd. So `e|n|` fails at once if fewer than `n` bytes are left. Only where
 * `e` always consumes.
 */
export function checkCounts(grammar: Grammar<"core">): Grammar<"core"> {
  if (grammar.input.kind !== "bytes") return grammar;
  const analysis = analyse(grammar);
  return rewrite(grammar, (node) =>
    node.kind === "repeat" && typeof node.min !== "number" && !analysis.of(node.body).nullable
      ? { ...node, mustFit: true }
      : node,
  );
}
