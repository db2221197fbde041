import { Problems } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";
import { suggestion } from "../../resolve/suggest.js";
import { readSyntax } from "../../syntax/read.js";
import type { FileSyntax } from "../../syntax/tree.js";

const MOST_NAMES = 20;

export function syntaxOf(file: SourceFile): FileSyntax {
  return readSyntax(file, new Problems());
}

export function noSuchRule(name: string, file: SourceFile, { rules }: FileSyntax): string {
  const names = rules.map((rule) => rule.name.text);
  const listed = names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? " and more" : "");
  return `${file.path} has no rule "${name}".${suggestion(name, names) || ` Its rules are ${listed}.`}`;
}

/** Why a parse cannot start from this rule, if it cannot. */
export function startProblem(name: string, file: SourceFile, syntax: FileSyntax): string | undefined {
  const rule = syntax.rules.find((candidate) => candidate.name.text === name);
  if (rule?.parameters.length) return `"${name}" is a template, so a parse cannot start from it.`;
  return rule || isImported(name, syntax) ? undefined : noSuchRule(name, file, syntax);
}

function isImported(name: string, { imports }: FileSyntax): boolean {
  return imports.some(({ bindings }) =>
    bindings.some(({ imported, local }) => local.text === name && imported.text !== "*"),
  );
}
