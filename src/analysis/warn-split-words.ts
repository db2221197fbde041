import type { Problems } from "../ir/diagnostics.js";
import { entryRules, ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { Node, NodeOf } from "../ir/nodes.js";
import { fromSpans, intersection, sizeOf } from "../ir/ranges.js";
import type { Place, SourceFile } from "../ir/source.js";
import { childrenOf } from "../ir/traverse.js";
import type { Analysis } from "./facts.js";

const LETTERS_AND_DIGITS = fromSpans([
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x61, 0x7a],
]);

/** How many rules are looked through on the way from a loop to its class. */
const MOST_INDIRECTIONS = 3;

/** The skip rule in force, and the file that chose it. Inside a token there is no file. */
interface Context {
  skip: string | undefined;
  owner: SourceFile | undefined;
}

/** `[0-9]+` where skipping is on reads "1 2" as one number. A loop over punctuation, like `[+-]*`, may mean just that. */
export function warnOfSplitWords(analysis: Analysis, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  const pending = new Map<string, { rule: Rule; context: Context }>();

  function enter(name: string, outer: Context): void {
    const rule = ruleNamed(grammar, name);
    const { file } = rule.place;
    const own = rule.origin === "rule" || rule.origin === "template" ? grammar.skipRules.get(file) : undefined;
    const context = own && outer.owner && outer.owner !== file ? { skip: own, owner: file } : outer;
    const key = JSON.stringify([name, context.skip, context.owner?.path]);
    if (!pending.has(key)) pending.set(key, { rule, context });
  }

  function visit(node: Node, rule: Rule, context: Context): void {
    switch (node.kind) {
      case "call":
        return enter(node.rule, context);
      case "token":
        return visit(node.body, rule, { skip: undefined, owner: undefined });
      case "skipping": {
        const skip = node.skip.kind === "call" ? node.skip.rule : undefined;
        return visit(node.body, rule, { skip, owner: rule.place.file });
      }
      // What a lookahead or a search for `sync` passes over is no word that anything reads.
      case "lookahead":
        return;
      case "recover":
        return visit(node.body, rule, context);
      case "repeat":
        if (context.skip && analysis.ofRule(context.skip).first.length > 0 && spellsWord(node, grammar))
          report(node.place!, ruleNamed(grammar, context.skip), problems);
    }
    for (const child of childrenOf(node)) visit(child, rule, context);
  }

  for (const name of entryRules(grammar)) enter(name, { skip: grammar.skipRules.get(root), owner: root });
  for (const { rule, context } of pending.values()) visit(rule.body, rule, context);
}

function spellsWord({ body, max, delimiter, place }: NodeOf<"repeat">, grammar: Grammar): boolean {
  // A template's loop over its argument is a list, whatever the argument is.
  const isWrittenHere = place && body.place && body.place.start >= place.start && body.place.end < place.end;
  if (!isWrittenHere || body.place!.file !== place.file || delimiter || max === 0 || max === 1) return false;
  const characters = charactersOf(body, grammar, MOST_INDIRECTIONS);
  return characters?.some(isWordClass) ?? false;
}

/** The classes and single characters of which the node matches one, or `null` if it may match anything else. */
function charactersOf(node: Node, grammar: Grammar, indirections: number): Node[] | null {
  switch (node.kind) {
    case "class":
      return [node];
    case "literal":
      return node.text.length === 1 ? [node] : null;
    case "note":
      return charactersOf(node.body, grammar, indirections);
    case "call":
      return indirections > 0 ? charactersOf(ruleNamed(grammar, node.rule).body, grammar, indirections - 1) : null;
    case "choice": {
      const found = new Set<Node>();
      for (const item of node.items) {
        const characters = charactersOf(item, grammar, indirections);
        if (!characters) return null;
        for (const character of characters) found.add(character);
      }
      return [...found];
    }
    default:
      return null;
  }
}

function isWordClass(node: Node): boolean {
  if (node.kind !== "class" || node.expectation?.type === "any") return false;
  return sizeOf(intersection(node.set.ranges, LETTERS_AND_DIGITS)) > 1;
}

function report(place: Place, skip: Rule, problems: Problems): void {
  const message =
    "Text is skipped between these characters, so two words are read as one. " +
    'Make the whole word a token: put "$" before it, or mark its rule #token.';
  problems.report("skip-inside-word", message, place, { message: "This is what is skipped.", place: skip.place });
}
