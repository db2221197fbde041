/** `parseTree`, and the tree that it gives. */
import { newRun, startPointOf, type BaseOptions, type Engine, type Run } from "../core/run.js";
import type { LocatedError } from "../errors/located-error.js";
import type { ParseError } from "../errors/parse-error.js";
import { forgetLastMatch } from "../parsing.js";
import { newMachine, NOWHERE, type Machine, type TreeGrammar, type TreeStart } from "./machine.js";
import { rootNode, NodeView, type TreeNode, type RuleNode, type SyntaxTypes } from "./nodes.js";
import { ReuseStore, type KeptText } from "./store.js";
import type { Subtree } from "./subtree.js";
import { parseTolerantly } from "./tolerant.js";
import { errorsOfCheck, errorsOfTree, mergeErrors } from "./tree-errors.js";

/** Puts `text` in place of the old text from `start` to `end`. */
export interface TreeEdit {
  start: number;
  end: number;
  text: string;
}

export interface EditableTree<Types extends SyntaxTypes = SyntaxTypes, Fault = ParseError> {
  readonly text: string;
  readonly root: RuleNode<Types>;
  /** In order. The first is the one that `parse` throws. */
  readonly errors: Fault[];
  /** The leaf that holds the character at this offset. Past the end, it is that of the last character. */
  nodeAt(offset: number): TreeNode<Types>;
  /** The tree of the edited text, which may be given. Offsets are those of this tree's text, and this tree stays valid. */
  edit(edits: readonly TreeEdit[], newText?: string): EditableTree<Types, Fault>;
}

/** The edits in order. Throws for any that do not fit the text. */
function orderedEdits(edits: readonly TreeEdit[], length: number): TreeEdit[] {
  const ordered = [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
  let previous = 0;
  for (const { start, end, text } of ordered) {
    if (typeof text !== "string") throw new TypeError(`The text of an edit must be a string, not ${typeof text}.`);
    if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || end < start || end > length)
      throw new RangeError(`An edit from ${start} to ${end} does not lie in a text of length ${length}.`);
    if (start < previous) throw new RangeError(`The edit from ${start} to ${end} overlaps another.`);
    previous = end;
  }
  return ordered;
}

/** `edits` are in order. */
export function editedText(text: string, edits: TreeEdit[]): string {
  const pieces = edits.map((edit, i) => edit.text + text.slice(edit.end, edits[i + 1]?.start));
  return [text.slice(0, edits[0]?.start), ...pieces].join("");
}

function keptTextOf(edits: TreeEdit[]): KeptText[] {
  const kept = [{ start: -NOWHERE, end: NOWHERE, shift: 0 }];
  for (const { start, end, text } of edits) {
    const before = kept.at(-1)!;
    before.end = start + before.shift;
    const shift = before.shift + text.length - (end - start);
    kept.push({ start: end + shift, end: NOWHERE, shift });
  }
  return kept;
}

class ParsedTree {
  readonly text: string;
  readonly #engine: Engine;
  readonly #options: BaseOptions | undefined;
  readonly #whole: Subtree;
  readonly #symbol: number;
  readonly #mayRecover: boolean;
  #root: NodeView | undefined;
  #errors: LocatedError[] | undefined;

  constructor(engine: Engine, text: string, options: BaseOptions | undefined, old?: Subtree, kept?: KeptText[]) {
    this.#engine = engine;
    this.#options = options;
    const run = newRun(engine, text, options);
    [this.#whole, this.#symbol, this.#mayRecover] = withMachine(run, old, kept, (m, start) => [
      parseTolerantly(m, start),
      start.symbol,
      m.mayRecoverAt >= 0 || m.grammar.limitsDepth === true,
    ]);
    this.text = run.input;
  }

  get root(): NodeView {
    return (this.#root ??= rootNode(
      { text: this.text, grammar: this.#engine.treeGrammar as TreeGrammar },
      this.#whole,
      this.#symbol,
    ));
  }

  get errors(): LocatedError[] {
    return (this.#errors ??= this.#findErrors());
  }

  #findErrors(): LocatedError[] {
    const [whole, run] = [this.#whole, newRun(this.#engine, this.text, this.#options)];
    const own = !whole.repairs
      ? []
      : withMachine(run, whole, keptTextOf([]), (m, start, store) =>
          errorsOfTree(Object.assign(m, { explains: true }), store, start, whole),
        );
    // The tree does without the grammar's own recovery. Where `parse` may have used that, only `parse` knows its errors.
    const checked = this.#mayRecover
      ? errorsOfCheck(run, (this.#engine.treeGrammar as TreeGrammar).limitsDepth)
      : undefined;
    return mergeErrors(own, checked);
  }

  nodeAt(offset: number): NodeView {
    const { root, text } = this;
    if (text === "") return root.children[0] ?? root;
    return NodeView.leafAt(root, Math.min(Math.max(Math.trunc(offset) || 0, 0), text.length - 1));
  }

  edit(edits: readonly TreeEdit[], newText?: string): ParsedTree {
    const ordered = orderedEdits(edits, this.text.length);
    const kept = keptTextOf(ordered);
    const text = newText ?? editedText(this.text, ordered);
    const length = this.text.length + kept.at(-1)!.shift;
    if (typeof text === "string" && text.length !== length)
      throw new RangeError(`The edits give a text of length ${length}, but the new text has length ${text.length}.`);
    return new ParsedTree(this.#engine, text, this.#options, this.#whole, kept);
  }
}

/** Sets the parser's variables and runs its per-parse code, as a parse does. */
function withMachine<Result>(
  run: Run<string>,
  old: Subtree | undefined,
  kept: KeptText[] | undefined,
  use: (m: Machine, start: TreeStart, store: ReuseStore) => Result,
): Result {
  const { engine, input } = run;
  const grammar = engine.treeGrammar as TreeGrammar;
  const start = grammar.starts.get(startPointOf(run).name)!;
  let result: Result | undefined;
  const matcher = (): number => {
    const store = new ReuseStore(grammar.reuses && run.input === input ? old : undefined, kept);
    result = use(newMachine(run, grammar, store), start, store);
    return 0;
  };
  engine.execute(run, matcher, 0);
  forgetLastMatch();
  return result!;
}

export function parseTreeWith<Types extends SyntaxTypes, Fault extends LocatedError>(
  engine: Engine<Fault>,
  makeGrammar: () => TreeGrammar,
  input: string,
  options: BaseOptions | undefined,
): EditableTree<Types, Fault> {
  engine.treeGrammar ??= makeGrammar();
  // The grammar's symbols are those of `Types`, which only the generator knows.
  return new ParsedTree(engine, input, options && { ...options }) as unknown as EditableTree<Types, Fault>;
}
