/** Grammar files, linked by name. They are taken to be free of errors. */
import { posix } from "node:path";
import { readSyntax } from "../../src/syntax/read.js";
import { Problems } from "../../src/ir/diagnostics.js";
import { sourceFile } from "../../src/ir/source.js";
import { syntaxChildren, type Attribute, type FileSyntax, type Syntax, type SyntaxOf } from "../../src/syntax/tree.js";
import type { TextFile } from "../support/folder.js";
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
  const files = texts.map(({ name, text }) => {
    const syntax = readSyntax(sourceFile(name, text), new Problems());
    const file: GrammarFile = { name, text, syntax, rules: [], names: new Map() };
    file.rules = syntax.rules.map((rule) => ({ syntax: rule, file }));
    for (const rule of file.rules) file.names.set(rule.syntax.name.text, rule);
    return file;
  });
  for (const file of files) linkImports(file, files);
  return { root: files[0]!, files };
}

function linkImports(file: GrammarFile, files: GrammarFile[]) {
  for (const { path, bindings } of file.syntax.imports) {
    const { rules } = files.find(({ name }) => name === posix.join(posix.dirname(file.name), path.text))!;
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

export function nodesOfFile({ rules }: GrammarFile): Syntax[] {
  return rules.flatMap(({ syntax }) => nodesOf(syntax.body));
}
