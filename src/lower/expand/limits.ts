import type { Syntax } from "../../syntax/tree.js";

const MAX_EXPRESSIONS = 100_000;

/** They become the arguments of one call, and engines limit their number. */
const MAX_ITEMS = 50_000;

/** It becomes a regular expression, and engines limit their size. */
const LONGEST_CASELESS = 1000;

/** Which limit the grammar passes with this expression, in words for its author. `count` includes the expression. */
export function excessOf(syntax: Syntax, count: number): string | undefined {
  if (count > MAX_EXPRESSIONS)
    return `This grammar is too large: the limit is ${MAX_EXPRESSIONS} expressions, with templates expanded.`;
  if (syntax.kind === "sequence" && syntax.items.length > MAX_ITEMS)
    return `This sequence is too long: the limit is ${MAX_ITEMS} elements. Split it into rules.`;
  if (syntax.kind === "choice" && syntax.alternatives.length > MAX_ITEMS)
    return `This choice is too long: the limit is ${MAX_ITEMS} alternatives. Split it into rules.`;
  if (
    (syntax.kind === "literal" || syntax.kind === "keyword") &&
    syntax.ignoreCase &&
    syntax.text.length > LONGEST_CASELESS
  )
    return `This text is too long to ignore case: the limit is ${LONGEST_CASELESS} characters. Split it.`;
  return undefined;
}
