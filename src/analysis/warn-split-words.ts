import type { Problems } from "../ir/diagnostics.js";
import { entryRules, ruleNamed, type Rule } from "../ir/grammar.js";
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

/** What an expression matches: one character, which may be a letter or digit of a class or cannot; or anything else. */
type Shape = "letter" | "character" | "other";

/** The skip rule in force, and the file that chose it. Inside a token there is no file. */
interface Context {
  skip: string | undefined;
  owner: SourceFile | undefined;
}

/** `[0-9]+` where skipping is on reads "1 2" as one number. A loop over punctuation, like `[+-]*`, may mean just that. */
export function warnOfSplitWords(analysis: Analysis, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  const shapes = new Map<string, Shape>();
  for (const name of analysis.calls.components.flatMap(({ members }) => members))
    shapes.set(name, shapeOf(ruleNamed(grammar, name).body, shapes));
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
        if (context.skip && analysis.ofRule(context.skip).first.length > 0 && spellsWord(node, rule, shapes))
          report(node.place ?? rule.place, ruleNamed(grammar, context.skip), problems);
    }
    for (const child of childrenOf(node)) visit(child, rule, context);
  }

  for (const name of entryRules(grammar)) enter(name, { skip: grammar.skipRules.get(root), owner: root });
  for (const { rule, context } of pending.values()) visit(rule.body, rule, context);
}

function spellsWord(
  { body, max, delimiter }: NodeOf<"repeat">,
  rule: Rule,
  shapes: ReadonlyMap<string, Shape>,
): boolean {
  // A template's loop over its argument is a list, whatever the argument is.
  const mayBeArgument = rule.origin !== "rule" && body.place?.file.text[body.place.start] !== "[";
  return !mayBeArgument && !delimiter && max !== 0 && max !== 1 && shapeOf(body, shapes) === "letter";
}

function shapeOf(node: Node, rules: ReadonlyMap<string, Shape>): Shape {
  switch (node.kind) {
    case "class": {
      const hasLetters = sizeOf(intersection(node.set.ranges, LETTERS_AND_DIGITS)) > 1;
      return hasLetters && node.expectation?.type !== "any" ? "letter" : "character";
    }
    case "literal":
      return node.text.length === 1 ? "character" : "other";
    case "note":
      return shapeOf(node.body, rules);
    case "call":
      return rules.get(node.rule) ?? "other";
    case "choice": {
      const shapes = node.items.map((item) => shapeOf(item, rules));
      return shapes.includes("other") ? "other" : shapes.includes("letter") ? "letter" : "character";
    }
    default:
      return "other";
  }
}

function report(place: Place, skip: Rule, problems: Problems): void {
  const message =
    "Text is skipped between these characters, so two words are read as one. " +
    'Make the whole word a token: put "$" before it, or mark its rule #token.';
  problems.report("skip-inside-word", message, place, { message: "This is what is skipped.", place: skip.place });
}
