import { tryParse } from "../../generated/reader.js";
import type { Problems } from "../ir/diagnostics.js";
import type { SourceFile } from "../ir/source.js";
import { syntaxChildren, type FileSyntax, type Syntax } from "./tree.js";

const MAX_LENGTH = 4_000_000;
const MAX_NESTING = 200;
const TOO_DEEP = `This is nested too deeply: the limit is ${MAX_NESTING} levels. Move the inner part to a rule of its own.`;

/** Throws `GrammarError` with every syntax error of the file. */
export function readSyntax(file: SourceFile, problems: Problems): FileSyntax {
  if (file.text.length > MAX_LENGTH) {
    const message = `This grammar is too long: the limit is ${MAX_LENGTH} characters in a file. Import large code from a module.`;
    problems.abort("limit", message, { file, start: 0, end: 0 });
  }
  const result = tryParse(file.text, { peggy: file.dialect.peggySyntax });
  if (!result.ok) {
    for (const { message, reasons, location, tooDeep } of result.errors) {
      const place = { file, start: location.start.offset, end: location.end.offset };
      if (tooDeep) problems.report("limit", TOO_DEEP, place);
      else problems.report("syntax", [message, ...reasons].join(" "), place);
    }
    return problems.fail();
  }
  for (const rule of result.value.rules) limitNesting(rule.body, 0, file, problems);
  return result.value;
}

/** Every later stage may then recurse over an expression. */
function limitNesting(node: Syntax, depth: number, file: SourceFile, problems: Problems): void {
  if (depth > MAX_NESTING) problems.abort("limit", TOO_DEEP, { file, start: node.start, end: node.start + 1 });
  for (const child of syntaxChildren(node)) limitNesting(child, depth + 1, file, problems);
}
