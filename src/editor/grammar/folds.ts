import jsTokens from "js-tokens";
import { codeIn } from "../../resolve/unit.js";
import { foldsIn, type Fold } from "../folding.js";
import type { GrammarDocument } from "./document.js";

/** Rules, groups and comments, and the braces of code, which is one leaf of the syntax tree. Some may be on one line. */
export function grammarFolds({ tree, unit }: GrammarDocument): Fold[] {
  const folds: Fold[] = unit.syntax.rules.map(({ name, end }) => ({ start: name.end, end }));
  for (const [{ text, start, end }, form] of new Map(codeIn(unit.syntax))) {
    if (form !== "type") folds.push({ start, end });
    const open: number[] = [];
    let at = start;
    for (const { type, value } of jsTokens(text)) {
      if (type === "MultiLineComment") folds.push({ start: at, end: at + value.length, isComment: true });
      else if (value === "{" || value === "[") open.push(at + 1);
      else if ((value === "}" || value === "]") && open.length > 0) folds.push({ start: open.pop()!, end: at });
      at += value.length;
    }
  }
  return [...folds, ...foldsIn(tree)];
}
