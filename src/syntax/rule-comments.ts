import type { FileSyntax } from "./tree.js";

/** For each rule, the text of the comments directly above it: with no empty line between, and not behind other text. */
export function ruleComments(source: string, syntax: FileSyntax): string[] {
  const { base, imports, moduleCode, perParseCode, input, options, state, nodes, rules } = syntax;
  const headEnd = Math.max(
    ...[base, imports.at(-1), moduleCode, perParseCode, input, options, state, nodes?.at(-1)].map(
      (part) => part?.end ?? 0,
    ),
  );
  return rules.map((rule, index) => {
    const from = rules[index - 1]?.end ?? headEnd;
    return lastComments((from === 0 ? "\n" : "") + source.slice(from, rule.start).replace(/\r\n?/g, "\n"));
  });
}

function lastComments(gap: string): string {
  const lines: string[] = [];
  let next = gap.length;
  for (const { 0: comment, index } of [...gap.matchAll(/\/\/.*|\/\*[^]*?\*\//g)].reverse()) {
    const touchesNext = /^[ \t]*\n?[ \t]*$/.test(gap.slice(index + comment.length, next));
    const lineStart = gap.lastIndexOf("\n", index);
    if (!touchesNext || lineStart < 0 || gap.slice(lineStart, index).trim() !== "") break;
    lines.unshift(...linesOf(comment));
    next = index;
  }
  return lines
    .filter((line) => !line.startsWith("fex-ignore "))
    .join("\n")
    .trim();
}

function linesOf(comment: string): string[] {
  if (comment.startsWith("//")) return [comment.replace(/^\/+ ?/, "")];
  return comment
    .slice(2, -2)
    .split("\n")
    .map((line) => line.replace(/^\s*\*? ?/, "").trimEnd());
}
