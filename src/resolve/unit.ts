import { analyseFileCode, type FileCode } from "../code/index.js";
import { framed, type CodeForm } from "../code/snippets.js";
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, type SourceFile } from "../ir/source.js";
import {
  syntaxChildren,
  type Attribute,
  type Element,
  type FileSyntax,
  type Name,
  type RuleSyntax,
  type Snippet,
  type Syntax,
} from "../syntax/tree.js";

/** One grammar file, with the names that it can use. */
export interface Unit {
  file: SourceFile;
  syntax: FileSyntax;
  /** Analysed on first use: a tool that only lists the rules needs none of it. */
  readonly code: FileCode;
  /** Its rules, in order, duplicates included. */
  definitions: Definition[];
  /** The file that it extends, and the one that extends it. A file is read anew for each extension. */
  base: Unit | null;
  extension: Unit | null;
  /** Its own rules, its base's, and those that either imports by name. `null` is an import that failed, and has been reported. */
  scope: Map<string, Definition | null>;
  namespaces: Map<string, Unit | null>;
  /** The first rule with each attribute, of its base's and then its own. */
  marked: Map<Attribute["name"], Definition>;
}

export interface Definition {
  unit: Unit;
  syntax: RuleSyntax;
  /** The rule that it overrides, and the one that overrides it. */
  replaces?: Definition;
  replacedBy?: Definition;
}

export function newUnit(file: SourceFile, syntax: FileSyntax, problems: Problems, base: Unit | null = null): Unit {
  let code: FileCode | undefined;
  const unit: Unit = {
    file,
    syntax,
    get code() {
      return (code ??= analyseCode(file, syntax, base));
    },
    definitions: [],
    base,
    extension: null,
    scope: new Map(),
    namespaces: new Map(),
    marked: new Map(),
  };
  unit.definitions = syntax.rules.map((rule) => ({ unit, syntax: rule }));
  for (const definition of unit.definitions.toReversed())
    for (const { name } of definition.syntax.attributes) unit.marked.set(name, definition);
  for (const [name, definition] of base?.marked ?? []) unit.marked.set(name, definition);
  if (base) base.extension = unit;
  readSilencers(unit, problems);
  return unit;
}

function analyseCode(file: SourceFile, syntax: FileSyntax, base: Unit | null): FileCode {
  return analyseFileCode({
    dialect: file.dialect,
    moduleCode: syntax.moduleCode?.text ?? "",
    perParseCode: syntax.perParseCode?.text ?? "",
    blocks: syntax.rules
      .flatMap((rule) => syntaxBelow(rule.body).flatMap(codeOf))
      .map(([{ text }, form]) => framed(text, form)),
    base: base?.code,
  });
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

/** The elements that have a label. */
export function labelledIn(body: Syntax): (Element & { label: Name })[] {
  const items = syntaxBelow(body).flatMap((node) => (node.kind === "sequence" ? node.items : []));
  return items.filter((item): item is Element & { label: Name } => item.kind === "element" && item.label !== null);
}

/** The code that this node itself holds. */
export function codeOf(node: Syntax): [code: Snippet, form: CodeForm][] {
  if (node.kind === "repeat")
    return [node.min, node.max].flatMap((bound) => (bound?.kind === "code" ? [[bound.code, "statements"]] : []));
  if (node.kind === "sequence" && node.fields) return [[node.fields, "fields"]];
  return "code" in node && node.code ? [[node.code, "statements"]] : [];
}

/** Every piece of code in a file, in no particular order. */
export function codeIn(syntax: FileSyntax): [code: Snippet, form: CodeForm][] {
  const pieces: [Snippet | null, CodeForm][] = [
    [syntax.moduleCode, "statements"],
    [syntax.perParseCode, "statements"],
    [syntax.input?.type ?? null, "type"],
    [syntax.input?.fields ?? null, "fields"],
    [syntax.options, "members"],
    [syntax.state, "fields"],
  ];
  for (const { type, attributes, body } of syntax.rules) {
    pieces.push([type, "type"]);
    for (const { argument } of attributes) pieces.push([argument, "fields"]);
    for (const piece of syntaxBelow(body).flatMap(codeOf)) pieces.push(piece);
  }
  return pieces.filter((piece): piece is [Snippet, CodeForm] => piece[0] !== null);
}

export function isTemplate({ syntax }: Definition): boolean {
  return syntax.parameters.length > 0;
}

export function pathsOf(units: readonly Unit[]): string[] {
  return [...new Set(units.map(({ file }) => file.path))];
}
