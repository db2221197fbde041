/** The extension's TextMate grammars in VS Code's own engine, and their comparison with the real syntax tree. */
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate, { type IRawGrammar } from "vscode-textmate";
import { GRAMMARS } from "../../editors/vscode/syntax/index.js";
import { parseTree } from "../../generated/tree-reader.js";
import type { SyntaxNode } from "../../src/runtime/tree/nodes.js";
import { leaves } from "../support/trees.js";

const EMBEDDED = ["typescript", "javascript", "markdown"].map((name) =>
  JSON.parse(readFileSync(`node_modules/tm-grammars/grammars/${name}.json`, "utf8")),
);

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => [...GRAMMARS, ...EMBEDDED].find(({ scopeName }) => scopeName === scope) as IRawGrammar,
  getInjections: (scope) => (scope === "text.html.markdown" ? ["markdown.fex.codeblock"] : []),
});

const LANGUAGES = {
  fex: (await registry.loadGrammar("source.fex"))!,
  peggy: (await registry.loadGrammar("source.peggy"))!,
  markdown: (await registry.loadGrammar("text.html.markdown"))!,
};

/** For each code unit of the text, its scopes from the outermost to the innermost, without that of the file. */
export function scopesOf(text: string, language: keyof typeof LANGUAGES = "fex"): string[][] {
  let stack = textmate.INITIAL;
  return text.split(/(?<=\n)/).flatMap((line) => {
    const content = line.replace(/\r?\n$/, "");
    const { tokens, ruleStack } = LANGUAGES[language].tokenizeLine(content, stack);
    stack = ruleStack;
    const scopes = new Array<string[]>(line.length).fill([]);
    for (const token of tokens) scopes.fill(token.scopes.slice(1), token.startIndex, token.endIndex);
    return scopes;
  });
}

const BY_PARENT: Record<string, string> = {
  RuleName: "entity.name.function.definition",
  LabelName: "variable.other.label",
  Parameters: "entity.name.type.parameter",
  NodeTail: "entity.name.type.node",
  Bound: "variable.other.count",
  NamedBindings: "entity.name.namespace",
};

const BY_TYPE: Record<string, string> = {
  Target: "entity.name.function.reference|entity.name.namespace|punctuation.accessor",
  LibraryName: "support.function.library",
  Literal: "string.quoted",
  String: "string.quoted",
  Class: "string.regexp.character-class",
  Regex: "string.regexp",
  Number: "constant.numeric",
  Digits: "constant.numeric",
  Marker: "storage.modifier.level",
  PlainAttribute: "storage.modifier.attribute",
  Type: "meta.embedded.code",
  ".": "constant.other.character-class.any",
};

const isInNodeShape = (node: SyntaxNode | null | undefined): boolean =>
  !!node && (node.type === "NodeShape" || isInNodeShape(node.parent));

/** How the outermost scope at an offset of this leaf must start. */
function expectedScope(leaf: SyntaxNode, offset: number): string {
  const parent = leaf.parent!.type;
  if (leaf.type === "Code" || parent === "ModuleCode") {
    const braces = parent === "ModuleCode" ? 2 : 1;
    if (leaf.text === ";") return "punctuation.terminator";
    if (offset < leaf.start + braces) return "punctuation.section.embedded.begin";
    return offset < leaf.end - braces ? "meta.embedded.code" : "punctuation.section.embedded.end";
  }
  if (leaf.kind === "comment") return "comment|meta.embedded.code";
  if (isInNodeShape(leaf)) return "storage.type|punctuation|meta.embedded.code";
  if (leaf.type === "Name") return BY_PARENT[parent] ?? "entity.name.function.reference";
  if (leaf.highlight === "keyword") return "keyword.control|storage";
  if (parent === "NamedBindings") return "constant.language|punctuation";
  return BY_TYPE[leaf.type] ?? (/^[(),:;<>]$/.test(leaf.text) ? "punctuation" : "keyword.operator");
}

/** The leaves of a valid grammar that the TextMate grammar takes for something else. */
export function disagreements(text: string, language: "fex" | "peggy" = "fex"): string[] {
  const tree = parseTree(text, { peggy: language === "peggy" });
  if (tree.errors[0]) throw tree.errors[0];
  const scopes = scopesOf(text, language);
  return leaves(tree.root).flatMap((leaf) => {
    for (let offset = leaf.start; offset < leaf.end; offset++) {
      const [expected, found = "nothing"] = [expectedScope(leaf, offset), scopes[offset]![0]];
      if (/\s/.test(text[offset]!) || expected.split("|").some((start) => found.startsWith(start))) continue;
      const line = text.slice(0, offset).split("\n").length;
      return [`line ${line}: ${leaf.text.slice(0, 40)} is ${found}, not ${expected}`];
    }
    return [];
  });
}
