import { tokensIn } from "../../code/tokens.js";
import { codeIn } from "../../resolve/unit.js";
import { foldsIn, type Fold } from "../folding.js";
import type { GrammarDocument } from "./document.js";

/** Rules, groups and comments, and the braces of code, which is one leaf of the syntax tree. Some may be on one line. */
export function grammarFolds({ tree, unit }: GrammarDocument): Fold[] {
  const folds: Fold[] = unit.syntax.rules.map(({ name, end }) => ({ start: name.end, end }));
  for (const [{ text, start, end }, form] of new Map(codeIn(unit.syntax))) {
    if (form !== "type") folds.push({ start, end });
    const open: number[] = [];
    for (const { type, value, ...span } of tokensIn(text, start)) {
      if (type === "MultiLineComment") folds.push({ start: span.start, end: span.end, isComment: true });
      else if (value === "{" || value === "[") open.push(span.end);
      else if ((value === "}" || value === "]") && open.length > 0) folds.push({ start: open.pop()!, end: span.start });
    }
  }
  return [...folds, ...foldsIn(tree)];
}
