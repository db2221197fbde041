/** The services' results, in the protocol's terms. */
import {
  FoldingRangeKind,
  MarkupKind,
  SemanticTokensBuilder,
  SemanticTokenTypes,
  type FoldingRange,
  type MarkupContent,
  type SelectionRange,
  type SemanticTokens,
  type ServerCapabilities,
} from "vscode-languageserver";
import type { Fold } from "../../editor/folding.js";
import type { Highlight } from "../../editor/highlights.js";
import { trimmed } from "../../editor/navigate.js";
import type { Span } from "../../ir/source.js";
import type { Source } from "./source.js";

const TOKEN_TYPES: string[] = Object.values(SemanticTokenTypes);

/** What any syntax tree gives. */
export const TREE_CAPABILITIES: ServerCapabilities = {
  semanticTokensProvider: { legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: [] }, full: true, range: true },
  foldingRangeProvider: true,
  selectionRangeProvider: true,
};

/** Most clients take no token that spans lines, so such a one is split. */
export function semanticTokens(source: Source, highlights: Iterable<Highlight>): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, type } of highlights) {
    for (const { 0: part, index } of source.text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = source.positionAt(start + index);
      builder.push(line, character, part.length, TOKEN_TYPES.indexOf(type), 0);
    }
  }
  return { data: builder.build().data };
}

/** Whole lines, one range for each first line. The line of a closing bracket stays visible. */
export function foldingRanges(source: Source, folds: readonly Fold[]): FoldingRange[] {
  const ranges = new Map<number, FoldingRange>();
  for (const fold of folds) {
    const startLine = source.positionAt(fold.start).line;
    const endLine = source.positionAt(trimmed(source.text, fold).end).line;
    if (endLine > startLine && !ranges.has(startLine) && /\S/.test(source.text.slice(fold.start, fold.end)))
      ranges.set(startLine, { startLine, endLine, ...(fold.isComment && { kind: FoldingRangeKind.Comment }) });
  }
  return [...ranges.values()].sort((a, b) => a.startLine - b.startLine);
}

/** `spans` go from the innermost outwards. */
export function selectionRange(source: Source, offset: number, spans: readonly Span[]): SelectionRange {
  let outer: SelectionRange | undefined;
  for (const span of spans.toReversed()) outer = { range: source.rangeOf(span), ...(outer && { parent: outer }) };
  return outer ?? { range: source.rangeOf({ start: offset, end: offset }) };
}

/** Code, then prose. Both may be the user's, and stay text. `formats` are the client's, the preferred one first. */
export function markup(formats: readonly MarkupKind[] | undefined, code: string, prose: string): MarkupContent {
  if (formats && formats[0] !== MarkupKind.Markdown)
    return { kind: MarkupKind.PlainText, value: [code, prose].filter(Boolean).join("\n\n") };
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const parts = [code && `${fence}typescript\n${code}\n${fence}`, escapeMarkdown(prose)];
  return { kind: MarkupKind.Markdown, value: parts.filter(Boolean).join("\n\n") };
}

/** Code in backticks is inert, and stays. An underscore inside a word means nothing. */
function escapeMarkdown(prose: string): string {
  const special = /(?<!`)(`[^`\r\n]+`)(?!`)|[\\`*[\]<>&~|]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^[ \t]*)[#=-]/gmu;
  return prose.replace(special, (sign, code?: string) => code ?? `\\${sign}`);
}
