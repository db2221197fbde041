/** What an editor needs of a parser. A generated module and a loaded parser both have it, in either dialect. */
import type { SourceLocation } from "../runtime/errors/location.js";
import type { Completion } from "../runtime/extras/completion.js";
import type { SyntaxTypes } from "../runtime/tree/nodes.js";
import type { EditableTree } from "../runtime/tree/syntax-tree.js";

/** The errors of a Peggy grammar have no summary. */
export interface TreeError {
  message: string;
  location: SourceLocation;
  summary?: string;
  reasons?: readonly string[];
  opener?: { text: string; location: SourceLocation };
}

export type EditorTree = EditableTree<SyntaxTypes, TreeError>;

export interface TreeParser<Options = never> {
  parseTree(input: string, options?: Options): EditorTree;
  complete?(textBeforeCursor: string, options?: NoInfer<Options>): Completion[];
}

export interface Span {
  start: number;
  end: number;
}
