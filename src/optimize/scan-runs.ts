import { analyse } from "../analysis/facts.js";
import { PlainUnits } from "../analysis/plain-units.js";
import { alternativesOf, asCharSet, choice, classOf, isOpenLoop, repeat, textOf } from "../ir/build.js";
import { charSet } from "../ir/char-set.js";
import { rewrite, type Grammar } from "../ir/grammar.js";
import { rareUnits } from "../ir/input.js";
import { difference } from "../ir/ranges.js";

/** A set with more boundaries would need a large table of its own, so its scan leaves out the rare units. */
const MOST_BOUNDARIES = 64;

/**
 * (Escape / !'"' .)*  =>  ([^"\\]+ / Escape / !'"' .)*
 * A tight scan takes the runs of characters that the body would take one by one. Only where the loop's value is
 * unused or joined, since it makes fewer items.
 */
export function scanRuns(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const plainUnits = new PlainUnits(analyse(grammar));
  return rewrite(grammar, (node, used) => {
    if (!isOpenLoop(node) || (used && !node.joined) || asCharSet(node.body)?.codePoints === false) return node;
    const plain = plainUnits.of(node.body, used);
    const units = plain.length > MOST_BOUNDARIES ? difference(plain, rareUnits(grammar.input)) : plain;
    if (units.length === 0) return node;
    const run = repeat(classOf(charSet(units)), 1);
    return { ...node, body: choice([used ? textOf(run) : run, ...alternativesOf(node.body)]) };
  });
}
