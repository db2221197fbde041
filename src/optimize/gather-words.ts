import { choice } from "../ir/build.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { OptimizedNode } from "../ir/nodes.js";

/** Fewer are faster as code. More would make a function too large for an engine to optimize. */
const FEWEST_WORDS = 150;

/**
 * "aa" / "ab" / … / "zz"  =>  %words<676 texts>
 * A text that an earlier one is the start of never matches. Of the others, the first that matches is the longest.
 */
export function gatherWords(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  return rewrite(grammar, (node) => {
    if (node.kind !== "choice" || node.items.length < FEWEST_WORDS) return node;
    const runs: OptimizedNode[][] = [];
    for (const item of node.items) {
      if (item.kind === "literal" && runs.at(-1)?.[0]!.kind === "literal") runs.at(-1)!.push(item);
      else runs.push([item]);
    }
    return choice(runs.flatMap((run): OptimizedNode[] => (run.length < FEWEST_WORDS ? run : [wordsOf(run)])));
  });
}

function wordsOf(literals: OptimizedNode[]): OptimizedNode {
  const texts = new Set<string>();
  const lengths = new Set<number>();
  for (const { text } of literals.filter((item) => item.kind === "literal")) {
    if ([...lengths].some((length) => texts.has(text.slice(0, length)))) continue;
    texts.add(text);
    lengths.add(text.length);
  }
  return { kind: "words", texts: [...texts] };
}
