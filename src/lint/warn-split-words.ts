import type { Analysis } from "../analysis/facts.js";
import { SkipContexts } from "../analysis/skip-contexts.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import type { NodeOf, SurfaceNode } from "../ir/nodes.js";
import { fromSpans, intersection, sizeOf } from "../ir/ranges.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";

const LETTERS_AND_DIGITS = fromSpans([
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x61, 0x7a],
]);

/** What an expression matches: one character, which may be a letter or digit of a class or cannot; or anything else. */
type Shape = "letter" | "character" | "other";

/** `[0-9]+` where skipping is on reads "1 2" as one number. A loop over punctuation, like `[+-]*`, may mean just that. */
export function warnOfSplitWords(analysis: Analysis<"surface">, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  const shapes = new Map<string, Shape>();
  for (const { name, body } of analysis.calls.bottomUp()) shapes.set(name, shapeOf(body, shapes));
  new SkipContexts(grammar, root).visit((node, rule, skip) => {
    if (node.kind === "repeat" && skip && analysis.ofRule(skip).first.length > 0 && spellsWord(node, rule, shapes))
      report(node.place ?? rule.place, ruleNamed(grammar, skip), problems);
  });
}

function spellsWord(
  { body, max, delimiter }: NodeOf<"repeat", "surface">,
  rule: Rule,
  shapes: ReadonlyMap<string, Shape>,
): boolean {
  // A template's loop may be a list of what it was given, unless the class is written out in the template.
  const mayBeArgument = rule.origin !== "rule" && !(body.place && textAt(body.place).startsWith("["));
  return !mayBeArgument && !delimiter && max !== 0 && max !== 1 && shapeOf(body, shapes) === "letter";
}

function shapeOf(node: SurfaceNode, rules: ReadonlyMap<string, Shape>): Shape {
  if (node.kind === "class") {
    const hasLetters = sizeOf(intersection(node.set.ranges, LETTERS_AND_DIGITS)) > 1;
    return hasLetters && node.expectation?.type !== "any" ? "letter" : "character";
  }
  if (node.kind === "literal" || node.kind === "caseless") return node.text.length === 1 ? "character" : "other";
  if (node.kind === "note") return shapeOf(node.body, rules);
  if (node.kind === "call") return rules.get(node.rule) ?? "other";
  if (node.kind !== "choice") return "other";
  const shapes = node.items.map((item) => shapeOf(item, rules));
  return shapes.includes("other") ? "other" : shapes.includes("letter") ? "letter" : "character";
}

function report(place: Place, skip: Rule, problems: Problems): void {
  const message =
    "Text is skipped between these characters, so two words are read as one. " +
    'Make the whole word a token: put "$" before it, or mark its rule #token.';
  problems.report("skip-inside-word", message, place, { message: "This is what is skipped.", place: skip.place });
}
