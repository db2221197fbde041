import { TRIAL_LENGTH } from "../runtime/tree/trials.js";
import { isFault, nodesIn } from "./navigate.js";
import type { EditorTree, Span, TreeError } from "./parser.js";

export interface Problem extends Span {
  message: string;
}

/** Errors in the tree's text, as an editor shows them. This may take time in the length of the text. */
export function problemsOf(tree: EditorTree, errors: readonly TreeError[] = tree.errors): Problem[] {
  return errors.map((error) => ({ ...spanOf(tree, error), message: messageOf(error) }));
}

/** Those up to the `most`th leaf that is missing or an error. Each takes time to word, so a text with more is cut there. */
export function firstProblemsOf(tree: EditorTree, most: number, parse: (text: string) => EditorTree): Problem[] {
  let faults = 0;
  for (const node of nodesIn(tree.root)) {
    if (!isFault(node) || ++faults <= most) continue;
    const { start } = node;
    const rest = { start, end: start, message: "There are more errors from here on, which are not shown." };
    // A repair depends on no more of the text behind it than its trial reads.
    if (start + TRIAL_LENGTH >= tree.text.length) break;
    return [...problemsOf(parse(tree.text.slice(0, start + TRIAL_LENGTH))).filter((each) => each.start < start), rest];
  }
  return problemsOf(tree);
}

/** An error points at one character. Its mark takes the word that starts there, or what was passed over on that line. */
function spanOf(tree: EditorTree, { location }: TreeError): Span {
  const { text } = tree;
  // A Peggy action may give anything as a location.
  const start = Math.min(location?.start?.offset ?? 0, text.length);
  const end = Math.min(Math.max(location?.end?.offset ?? 0, start), text.length);
  const leaf = tree.nodeAt(start);
  if (end !== start + 1 || (leaf.kind !== "error" && (leaf.kind !== "token" || leaf.start !== start)))
    return { start, end };
  return { start, end: Math.max(end, start + text.slice(start, leaf.end).search(/[\r\n]|$/)) };
}

export function messageOf({ message, summary = message, reasons = [], opener, location }: TreeError): string {
  const line = opener?.location.start.line;
  const stillOpen =
    opener && line !== location.start.line ? [`The "${opener.text}" of line ${line} is still open.`] : [];
  return [summary, ...reasons, ...stillOpen].join("\n");
}
