/** What a name means, and what a rule is like, once files have extended each other. */
import type { InputKind } from "../ir/input.js";
import { PLAIN_SHAPE, type NodeShape } from "../ir/nodes.js";
import { placeIn, type Place } from "../ir/source.js";
import { isLibraryUse, type Attribute, type RuleSyntax } from "../syntax/tree.js";
import { isTemplate, syntaxBelow, type Definition, type Unit } from "./unit.js";

/** The file and those that it extends, the nearest first. */
export function withBases(unit: Unit): Unit[] {
  return unit.base ? [unit, ...withBases(unit.base)] : [unit];
}

/** The last file to extend this one, or the file itself. Its choices hold for the whole. */
export function lastExtension(unit: Unit): Unit {
  return unit.extension ? lastExtension(unit.extension) : unit;
}

/** The rule that is in force in this one's place. */
export function latest(definition: Definition): Definition {
  return definition.replacedBy ? latest(definition.replacedBy) : definition;
}

/** The rule and those that it replaces, the nearest first. */
export function withReplaced(definition: Definition): Definition[] {
  return definition.replaces ? [definition, ...withReplaced(definition.replaces)] : [definition];
}

/** The rule, and those whose bodies it still uses through `%super`. */
export function withSupers(definition: Definition): Definition[] {
  const { syntax, replaces } = definition;
  const usesSuper = replaces && syntaxBelow(syntax.body).some((node) => isLibraryUse(node, "super"));
  return usesSuper ? [definition, ...withSupers(replaces)] : [definition];
}

/** An override keeps what it does not state. This finds the nearest rule that states something. */
export function stating<Found>(
  definition: Definition,
  find: (syntax: RuleSyntax) => Found | null | undefined,
): [Found, Definition] | [] {
  const found = find(definition.syntax);
  if (found !== null && found !== undefined) return [found, definition];
  return definition.replaces ? stating(definition.replaces, find) : [];
}

export function ownAttribute({ attributes }: RuleSyntax, ...names: Attribute["name"][]): Attribute | undefined {
  return attributes.find(({ name }) => names.includes(name));
}

export function attributeOf(definition: Definition, name: Attribute["name"]): Attribute | undefined {
  return stating(definition, (syntax) => ownAttribute(syntax, name))[0];
}

export function markedIn(unit: Unit, name: "skip" | "word"): Definition | undefined {
  const first = lastExtension(unit).marked.get(name);
  return first && latest(first);
}

/** That of the file's `#nodes`, else that of the root's. An extension may change a part of its base's. */
export function shapeIn(unit: Unit, root: Unit): NodeShape {
  const files = withBases(lastExtension(unit)).filter(({ syntax }) => syntax.nodes);
  if (files.length === 0) return unit === root ? PLAIN_SHAPE : shapeIn(root, root);
  // To leave out the type is an error, which has been reported.
  const fields = files
    .reverse()
    .flatMap(({ syntax }) => syntax.nodes!.filter(({ field, name }) => name !== null || field !== "type"));
  const entries = fields.map(({ field, name }) => [field, name]);
  return { ...PLAIN_SHAPE, ...(Object.fromEntries(entries) as Partial<NodeShape>) };
}

/** What a parser reads, given its root file: what the nearest `#input` of that file and its bases says. */
export function inputKindOf(root: Unit): InputKind {
  return withBases(root).find(({ syntax }) => syntax.input)?.syntax.input!.kind ?? "text";
}

export function inputPlaceOf(root: Unit): Place | undefined {
  const unit = withBases(root).find(({ syntax }) => syntax.input);
  return unit && placeIn(unit.file, unit.syntax.input!);
}

/** Where a file and its bases state the type of the tokens, or the functions that read them. The nearest comes first. */
export function tokenPartsOf(root: Unit, part: "type" | "fields"): Place[] {
  return withBases(root).flatMap(({ file, syntax }) => (syntax.input?.[part] ? placeIn(file, syntax.input[part]) : []));
}

/** The rules of a file and its bases, as they are in force. The file with the default start rule comes first. */
export function rulesOf(unit: Unit): Definition[] {
  const inherited = unit.base ? rulesOf(unit.base) : [];
  const own = unit.definitions.map(latest);
  return [...new Set(ownStart(unit) ? [...own, ...inherited] : [...inherited, ...own])];
}

/** The first rule that can start a parse, unless an override comes before it. */
function ownStart({ definitions }: Unit): Definition | undefined {
  const first = definitions.find(
    (rule) =>
      ownAttribute(rule.syntax, "override") ?? (!isTemplate(rule) && !ownAttribute(rule.syntax, "skip", "word")),
  );
  return first && !ownAttribute(first.syntax, "override") ? first : undefined;
}

/** The file's own start, else its base's, else a skip or word rule. */
export function defaultRule(unit: Unit): Definition | undefined {
  const rule =
    ownStart(unit) ?? (unit.base && defaultRule(unit.base)) ?? unit.definitions.find((each) => !isTemplate(each));
  return rule && latest(rule);
}

/** `undefined` if there is no such rule; `null` if its import failed. */
export function lookUp(unit: Unit, namespace: string | null, name: string): Definition | null | undefined {
  const other = namespace === null ? undefined : unit.namespaces.get(namespace);
  const found = namespace === null ? unit.scope.get(name) : other && offeredRule(other, name);
  return found && latest(found);
}

/** A rule that the file or a base defines, and that another file may import. */
export function offeredRule(unit: Unit, name: string): Definition | undefined {
  const definition = unit.scope.get(name);
  return definition?.unit === unit ? definition : (unit.base && offeredRule(unit.base, name)) || undefined;
}

export function offeredNames(unit: Unit): string[] {
  return [...new Set(withBases(unit).flatMap(({ definitions }) => definitions.map(({ syntax }) => syntax.name.text)))];
}
