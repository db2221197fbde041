import { asCharSet, classOf, isOpenLoop, itemsOf, repeat } from "../ir/build.js";
import { charSet, decidedByUnit, firstUnits } from "../ir/char-set.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { CODE_UNITS, covers } from "../ir/ranges.js";

/**
 * (!"-->" .)*  =>  %indexOf<"-->">
 * ([ \t]+)*    =>  [ \t]*
 * A loop over a class that holds every surrogate need not pair them up. All only where the loop's value is unused.
 */
export function fuseScans(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  return rewrite(grammar, (node, used) => {
    if (used || !isOpenLoop(node)) return node;
    const { body, min } = node;
    if (isOpenLoop(body) && asCharSet(body.body)) return repeat(body.body, Math.min(min, body.min));
    const stop = min === 0 ? stopText(body) : null;
    if (stop !== null) return { kind: "until", text: stop };
    const set = asCharSet(body);
    return set?.codePoints && decidedByUnit(set) ? repeat(classOf(charSet(firstUnits(set))), min) : node;
  });
}

function stopText(body: OptimizedNode): string | null {
  const [test, any, ...others] = itemsOf(body);
  const set = any && asCharSet(any);
  if (!set || others.length > 0 || !decidedByUnit(set) || !covers(firstUnits(set), CODE_UNITS)) return null;
  if (test?.kind !== "lookahead" || !test.negative || test.behind || test.body.kind !== "literal") return null;
  // A search could find such a text in the middle of a character.
  return /^[\udc00-\udfff]/.test(test.body.text) ? null : test.body.text;
}
