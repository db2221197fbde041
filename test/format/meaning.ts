/** What formatting must keep of a grammar, worked out without the formatter's own checks. */
import { parseTree, type SyntaxNode } from "../../generated/tree-reader.js";
import { parseCode } from "../../src/code/parse.js";
import { framed } from "../../src/code/snippets.js";
import { Problems } from "../../src/ir/diagnostics.js";
import { grammarFile } from "../../src/ir/source.js";
import { codeIn } from "../../src/resolve/unit.js";
import { readSyntax } from "../../src/syntax/read.js";
import { ruleComments } from "../../src/syntax/rule-comments.js";

type Fields = Record<string, unknown>;

const POSITIONS = new Set(["start", "end", "loc", "extra"]);

export function leavesOf(text: string, path: string): SyntaxNode[] {
  const below = (node: SyntaxNode): SyntaxNode[] => (node.kind === "rule" ? node.children.flatMap(below) : [node]);
  return below(parseTree(text, { peggy: !path.endsWith(".fex") }).root);
}

/** Throws for a grammar with a syntax error outside its code. */
export function meaningOf(source: string, path: string) {
  const file = grammarFile(path, source.replaceAll("\r\n", "\n"));
  const { text } = file;
  const syntax = readSyntax(file, new Problems());
  const code = new Map<unknown, ReturnType<typeof parseCode>>(
    codeIn(syntax).map(([snippet, form]) => [snippet, parseCode(framed(snippet.text, form))]),
  );
  const words = (comment: string) => comment.replace(/\s+/g, " ").trim();
  return {
    syntax: JSON.stringify(
      syntax,
      (key, value) => (POSITIONS.has(key) ? undefined : plain(code.get(value)?.program ?? value)),
      1,
    ),
    comments: leavesOf(text, path).flatMap((leaf) => (leaf.kind === "comment" ? words(leaf.text) : [])),
    codeComments: [...code.values()].map(({ comments }) => comments.map(({ value }) => words(value)).sort()),
    descriptions: ruleComments(text, syntax).map(words),
    silencedRules: [...text.matchAll(/\/[/*] fex-ignore/g)].map(({ index }) =>
      syntax.rules.findIndex(({ end }) => index < end || /^[ \t]*$/.test(text.slice(end, index))),
    ),
  };
}

/** A node of Babel's without what only its spelling decides. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((each) => each?.type !== "EmptyStatement");
  const node = value as Fields | null;
  if (node?.type === "ParenthesizedExpression") return plain(node.expression);
  if (node?.type === "TSParenthesizedType") return plain(node.typeAnnotation);
  if (node?.type === "RegExpLiteral") return { ...node, flags: [...String(node.flags)].sort() };
  if (node?.type !== "ObjectProperty" || node.computed) return value;
  const key = node.key as Fields;
  return { ...node, key: key.name ?? key.value };
}
