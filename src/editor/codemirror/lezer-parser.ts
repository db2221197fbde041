import { ParseContext } from "@codemirror/language";
import type { StateField } from "@codemirror/state";
import { Parser, type Input, type PartialParse, type TreeFragment } from "@lezer/common";
import type { EditorTree } from "../parser.js";
import { lezerTree } from "./lezer-tree.js";
import type { NodeTypes } from "./node-types.js";

type Ranges = readonly { from: number; to: number }[];

/** Hands CodeMirror the tree that the state holds. Any other text, such as a block inside Markdown, is parsed afresh. */
export class LezerParser extends Parser {
  readonly #field: StateField<EditorTree>;
  readonly #parseTree: (text: string) => EditorTree;
  readonly #types: NodeTypes;

  constructor(field: StateField<EditorTree>, parseTree: (text: string) => EditorTree, types: NodeTypes) {
    super();
    this.#field = field;
    this.#parseTree = parseTree;
    this.#types = types;
  }

  createParse(input: Input, _fragments: readonly TreeFragment[], ranges: Ranges): PartialParse {
    const held = ParseContext.get()?.state.field(this.#field, false);
    const { from, to } = ranges[0]!;
    const tree = held?.text.length === to - from ? held : this.#parseTree(textOf(input, ranges));
    // A parse is never partial, so it ignores where it is asked to stop.
    return { parsedPos: from, stoppedAt: null, stopAt() {}, advance: () => lezerTree(tree, this.#types) };
  }
}

/** With blanks for what lies between the ranges, so that offsets hold. */
function textOf(input: Input, ranges: Ranges): string {
  return ranges.map(({ from, to }, i) => input.read(from, to).padEnd((ranges[i + 1]?.from ?? to) - from)).join("");
}
