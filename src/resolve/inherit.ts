import type { Problems } from "../ir/diagnostics.js";
import { placeIn } from "../ir/source.js";
import { latest, lookUp, ownAttribute } from "./lookup.js";
import { suggestion } from "./suggest.js";
import type { Definition, Unit } from "./unit.js";

/** Links a file's overrides to the rules that they replace, and puts the base's names in scope. Its base must have done so. */
export function inherit(unit: Unit, problems: Problems): void {
  const { base, scope, namespaces } = unit;
  for (const definition of unit.definitions)
    if (scope.get(definition.syntax.name.text) === definition) linkRule(definition, problems);
  if (!base) return;
  for (const { local, imported } of unit.syntax.imports.flatMap(({ bindings }) => bindings)) {
    const [own, inherited] = [lookUp(unit, null, local.text), lookUp(base, null, local.text)];
    if (imported.text === "*" || !own || !inherited || own === inherited) continue;
    const message = `The base already has a rule named "${local.text}". Import this one under another name.`;
    problems.report("duplicate-rule", message, placeIn(unit.file, local));
  }
  for (const [name, definition] of base.scope) if (!scope.has(name)) scope.set(name, definition);
  for (const [name, other] of base.namespaces) if (!namespaces.has(name)) namespaces.set(name, other);
}

function linkRule(definition: Definition, problems: Problems): void {
  const { unit, syntax } = definition;
  const [name, place] = [syntax.name.text, placeIn(unit.file, syntax.name)];
  const old = unit.base ? lookUp(unit.base, null, name) : undefined;
  const related = old ? { message: "The base's is here.", place: placeIn(old.unit.file, old.syntax.name) } : undefined;
  if (!ownAttribute(syntax, "override")) {
    const message = `The base already has a rule named "${name}". To replace it, write #override before this one.`;
    if (old !== undefined) problems.report("duplicate-rule", message, place, related);
  } else if (old && old !== latest(definition)) {
    const count = old.syntax.parameters.length;
    const message = `"${name}" has ${count || "no"} parameter${count === 1 ? "" : "s"} in the base, and so must its override.`;
    if (count === syntax.parameters.length) [old.replacedBy, definition.replaces] = [definition, old];
    else problems.report("template-arguments", message, place, related);
  } else if (unit.base && old !== null) {
    const message = `The base has no rule "${name}" to override.${suggestion(name, unit.base.scope.keys())}`;
    problems.report("undefined-rule", message, place);
  } else if (!unit.syntax.base) {
    const message = `There is no rule "${name}" to override, since this file extends none. Start it with #extends "…".`;
    problems.report("undefined-rule", message, place);
  }
}
