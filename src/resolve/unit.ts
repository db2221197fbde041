import { analyseFileCode, type FileCode } from "../code/index.js";
import type { CodeForm } from "../code/snippets.js";
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, type SourceFile } from "../ir/source.js";
import {
  syntaxChildren,
  type Attribute,
  type FileSyntax,
  type RuleSyntax,
  type Snippet,
  type Syntax,
} from "../syntax/tree.js";

/** One grammar file, with the names that it can use. */
export interface Unit {
  file: SourceFile;
  syntax: FileSyntax;
  code: FileCode;
  /** Its rules, in order, duplicates included. */
  definitions: Definition[];
  /** Its own rules and those that it imports by name. `null` is an import that failed, and has been reported. */
  scope: Map<string, Definition | null>;
  namespaces: Map<string, Unit | null>;
  /** The first of its rules with each attribute. */
  marked: Map<Attribute["name"], Definition>;
}

export interface Definition {
  unit: Unit;
  syntax: RuleSyntax;
}

export function newUnit(file: SourceFile, syntax: FileSyntax, problems: Problems): Unit {
  const code = analyseFileCode({
    dialect: file.dialect,
    moduleCode: syntax.moduleCode?.text ?? "",
    perParseCode: syntax.perParseCode?.text ?? "",
    blocks: syntax.rules.flatMap((rule) => syntaxBelow(rule.body).flatMap(snippetsOf)).map(({ text }) => text),
  });
  const unit: Unit = {
    file,
    syntax,
    code,
    definitions: [],
    scope: new Map(),
    namespaces: new Map(),
    marked: new Map(),
  };
  unit.definitions = syntax.rules.map((rule) => ({ unit, syntax: rule }));
  for (const definition of unit.definitions.toReversed())
    for (const { name } of definition.syntax.attributes) unit.marked.set(name, definition);
  readSilencers(unit, problems);
  return unit;
}

/** `// fex-ignore code` holds for the rule that it stands in or on the last line of, and otherwise for the next one. */
function readSilencers({ file, syntax }: Unit, problems: Problems): void {
  for (const { 1: codes = "", index } of file.text.matchAll(/\/[/*]\s*fex-ignore[ \t]+([a-z, \t-]+)/g)) {
    const rule = syntax.rules.find(({ end }) => index < end || /^[ \t]*$/.test(file.text.slice(end, index)));
    if (rule) for (const code of codes.split(/[, \t]+/)) problems.silence(code, placeIn(file, rule));
  }
}

export function syntaxBelow(node: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(node);
  for (const child of syntaxChildren(node)) syntaxBelow(child, found);
  return found;
}

/** The code that this node itself holds. */
export function snippetsOf(node: Syntax): Snippet[] {
  if (node.kind === "repeat")
    return [node.min, node.max].flatMap((bound) => (bound?.kind === "code" ? [bound.code] : []));
  return "code" in node && node.code ? [node.code] : [];
}

/** Every piece of code in a file, in no particular order. */
export function codeIn(syntax: FileSyntax): [code: Snippet, form: CodeForm][] {
  const pieces: [Snippet | null, CodeForm][] = [
    [syntax.moduleCode, "statements"],
    [syntax.perParseCode, "statements"],
    [syntax.options, "members"],
    [syntax.state, "fields"],
  ];
  for (const { type, attributes, body } of syntax.rules) {
    pieces.push([type, "type"]);
    for (const { argument } of attributes) pieces.push([argument, "fields"]);
    for (const snippet of syntaxBelow(body).flatMap(snippetsOf)) pieces.push([snippet, "statements"]);
  }
  return pieces.filter((piece): piece is [Snippet, CodeForm] => piece[0] !== null);
}

export function attributeOf({ syntax }: Definition, name: Attribute["name"]): Attribute | undefined {
  return syntax.attributes.find((attribute) => attribute.name === name);
}

export function markedIn(unit: Unit, name: Attribute["name"]): Definition | undefined {
  return unit.marked.get(name);
}

export function isTemplate({ syntax }: Definition): boolean {
  return syntax.parameters.length > 0;
}

/** The first rule that can start a parse: no template, and, unless there is nothing else, no skip or word rule. */
export function defaultRule(unit: Unit): Definition | undefined {
  const plain = unit.definitions.filter((definition) => !isTemplate(definition));
  return plain.find((rule) => !attributeOf(rule, "skip") && !attributeOf(rule, "word")) ?? plain[0];
}

/** `undefined` if there is no such rule; `null` if its import failed. */
export function lookUp(unit: Unit, namespace: string | null, name: string): Definition | null | undefined {
  if (namespace === null) return unit.scope.get(name);
  const other = unit.namespaces.get(namespace);
  return other && ownRule(other, name);
}

export function ownRule(unit: Unit, name: string): Definition | undefined {
  const definition = unit.scope.get(name);
  return definition?.unit === unit ? definition : undefined;
}
