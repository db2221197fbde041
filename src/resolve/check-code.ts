import type { CodeForm } from "../code/snippets.js";
import type { SnippetFacts } from "../ir/code.js";
import type { Problems } from "../ir/diagnostics.js";
import { codeIn, type Unit } from "./unit.js";

/** Reports the syntax error, if any, that `errorIn` finds in each piece of a file's code. */
export function checkCode(
  { file, syntax }: Pick<Unit, "file" | "syntax">,
  problems: Problems,
  errorIn: (text: string, form: CodeForm) => SnippetFacts["error"],
): void {
  for (const [{ text, start, end }, form] of codeIn(syntax)) {
    const error = errorIn(text, form);
    if (!error) continue;
    const at = start + error.at;
    problems.report("syntax", error.message, { file, start: at, end: Math.min(at + 1, end) });
  }
}
