import {
  completeAnyWord,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  type CompletionSource,
} from "@codemirror/autocomplete";
import type { StateField } from "@codemirror/state";
import { completionsAt, wordStart, worthOffering } from "../completion.js";
import { isInProse } from "../highlights.js";
import type { EditorTree, TreeParser } from "../parser.js";

/** Offers what the grammar allows at the cursor or, for a parser without `complete`, the words of the text. */
export function completionSource<Options>(
  parser: TreeParser<Options>,
  field: StateField<EditorTree>,
  options: Options | undefined,
): CompletionSource {
  return (context) => {
    const tree = context.state.field(field, false);
    if (!tree) return null;
    if (parser.complete) return fromGrammar(parser, tree, context, options);
    return isInProse(tree, context.pos) ? null : completeAnyWord(context);
  };
}

function fromGrammar<Options>(
  parser: TreeParser<Options>,
  tree: EditorTree,
  { pos, explicit }: CompletionContext,
  options: Options | undefined,
): CompletionResult | null {
  // Unasked, it only finishes a word.
  if (!explicit && wordStart(tree.text, pos) === pos) return null;
  const items = worthOffering(completionsAt(parser, tree, pos, options), pos, explicit);
  if (items.length === 0) return null;
  const from = items.reduce((least, { start }) => Math.min(least, start), pos);
  const typed = tree.text.slice(from, pos);

  // CodeMirror replaces the same text for all options, so one that starts later keeps what lies before it.
  const offered = items.map(({ text, start, score, tag, description }): Completion => ({
    label: tree.text.slice(from, start) + text,
    ...(start > from && { displayLabel: text }),
    ...(description !== undefined && { detail: description }),
    type: tag ?? (/^\p{ID_Start}/u.test(text) ? "keyword" : ""),
    boost: Math.max(-99, Math.min(score, 99)),
  }));

  const isWhole = (text: string): boolean => offered.some(({ label }) => label.toLowerCase() === text.toLowerCase());
  const validFor = (text: string): boolean =>
    text.startsWith(typed) && wordStart(text, text.length) <= typed.length && !isWhole(text);
  return { from, options: offered, validFor };
}
