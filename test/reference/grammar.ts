/** Grammar files, linked by name. They are taken to be free of errors. */
import { posix } from "node:path";
import { readSyntax } from "../../src/syntax/read.js";
import { Problems } from "../../src/ir/diagnostics.js";
import type { InputKind } from "../../src/ir/input.js";
import { sourceFile } from "../../src/ir/source.js";
import {
  isLibraryUse,
  syntaxChildren,
  type Attribute,
  type FileSyntax,
  type Syntax,
  type SyntaxOf,
} from "../../src/syntax/tree.js";
import type { TextFile } from "../support/folder.js";
import { merged } from "./extension.js";
import type { Rule } from "./model.js";

export interface GrammarFile {
  name: string;
  text: string;
  syntax: FileSyntax;
  rules: Rule[];
  /** Its own rules and the imported ones, those of a namespace as `lib.Name`. */
  names: Map<string, Rule>;
}

export interface Grammar {
  root: GrammarFile;
  files: GrammarFile[];
}

export function readGrammar(texts: readonly TextFile[]): Grammar {
  const bases = new Set<TextFile>();
  const read = ({ name, text }: TextFile): FileSyntax => {
    const syntax = readSyntax(sourceFile(name, text), new Problems());
    if (!syntax.base) return syntax;
    const base = fileAt(syntax.base.text, name, texts);
    bases.add(base);
    return merged(read(base), syntax);
  };
  const syntaxes = new Map(texts.map((each) => [each, read(each)]));
  const files = texts
    .filter((each) => !bases.has(each))
    .map((each) => {
      const [{ name, text }, syntax] = [each, syntaxes.get(each)!];
      const file: GrammarFile = { name, text, syntax, rules: [], names: new Map() };
      file.rules = syntax.rules.map((rule) => ({ syntax: rule, file }));
      for (const rule of file.rules) file.names.set(rule.syntax.name.text, rule);
      return file;
    });
  for (const file of files) linkImports(file, files);
  return { root: files[0]!, files };
}

function fileAt<File extends TextFile>(specifier: string, from: string, files: readonly File[]): File {
  const paths = [posix.dirname(from), "node_modules"].map((folder) => posix.join(folder, specifier));
  return files.find(({ name }) => paths.includes(name))!;
}

function linkImports(file: GrammarFile, files: GrammarFile[]) {
  for (const { path, bindings } of file.syntax.imports) {
    const { rules } = fileAt(path.text, file.name, files);
    for (const { imported, local } of bindings) {
      for (const rule of rules) {
        const name = rule.syntax.name.text;
        if (imported.text === "*") file.names.set(`${local.text}.${name}`, rule);
        if (imported.text === name || (imported.text === "default" && rule === rules[0]))
          file.names.set(local.text, rule);
      }
    }
  }
}

export function kindOf({ root }: Grammar): InputKind {
  return root.syntax.input?.kind ?? "text";
}

export function ruleNamed(file: GrammarFile, { namespace, name }: SyntaxOf<"reference">): Rule | undefined {
  return file.names.get(namespace ? `${namespace}.${name}` : name);
}

export function isMarked({ syntax }: Rule, attribute: Attribute["name"]): boolean {
  return syntax.attributes.some(({ name }) => name === attribute);
}

export function markedRule(file: GrammarFile, attribute: Attribute["name"]): Rule | null {
  return file.rules.find((rule) => isMarked(rule, attribute)) ?? null;
}

/** An integer past the safe ones is exact. */
export function numberOf({ value, start, end }: SyntaxOf<"number">, { text }: GrammarFile): number | bigint {
  const written = text.slice(start, end);
  return /^-?\d+$/.test(written) && !Number.isSafeInteger(value) ? BigInt(written) : value;
}

/** The node and all below it. */
export function nodesOf(node: Syntax): Syntax[] {
  return [node, ...syntaxChildren(node).flatMap(nodesOf)];
}

export function reservedIn({ rules }: GrammarFile): SyntaxOf<"keyword">[] {
  const nodes = rules.flatMap(({ syntax }) => nodesOf(syntax.body));
  const soft = nodes.filter((node) => isLibraryUse(node, "soft")).flatMap(nodesOf);
  return nodes.filter((node) => node.kind === "keyword").filter((node) => !soft.includes(node));
}
