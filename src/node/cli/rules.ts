import { linkOptionsOf } from "../../core/host.js";
import { Problems } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";
import { link } from "../../resolve/link.js";
import { rulesOf } from "../../resolve/lookup.js";
import { suggestion } from "../../resolve/suggest.js";
import { isTemplate, type Unit } from "../../resolve/unit.js";
import { nodeHost } from "../host.js";

const MOST_NAMES = 20;

/** A grammar with the files that it extends. Throws `GrammarError` if they cannot be read, or do not fit each other. */
export function unitOf(file: SourceFile, encoding: string | undefined): Unit {
  const problems = new Problems();
  const [unit] = link(file, problems, { ...linkOptionsOf(nodeHost(encoding), undefined), basesOnly: true });
  if (unit!.syntax.base) problems.throwIfErrors();
  return unit!;
}

export function noSuchRule(name: string, unit: Unit): string {
  const names = rulesOf(unit).map(({ syntax }) => syntax.name.text);
  const listed = names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? " and more" : "");
  return `${unit.file.path} has no rule "${name}".${suggestion(name, names) || ` Its rules are ${listed}.`}`;
}

/** Why a parse cannot start from this rule, if it cannot. */
export function startProblem(name: string, unit: Unit): string | undefined {
  const rule = unit.scope.get(name);
  if (rule && isTemplate(rule)) return `"${name}" is a template, so a parse cannot start from it.`;
  return rule === undefined ? noSuchRule(name, unit) : undefined;
}
