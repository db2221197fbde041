/** `fex-peg/codemirror`: a language for CodeMirror 6 from any parser that has `parseTree`. */
import { autocompletion } from "@codemirror/autocomplete";
import {
  bracketMatching,
  codeFolding,
  defaultHighlightStyle,
  defineLanguageFacet,
  foldKeymap,
  foldService,
  Language,
  LanguageSupport,
  syntaxHighlighting,
} from "@codemirror/language";
import { linter, type Diagnostic } from "@codemirror/lint";
import { Facet, StateField, type EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { NodePropSource } from "@lezer/common";
import type { TreeEdit } from "../../runtime/tree/syntax-tree.js";
import { foldAt } from "../folding.js";
import type { EditorTree, TreeParser } from "../parser.js";
import { problemsOf } from "../problems.js";
import { completionSource } from "./completion-source.js";
import { LezerParser } from "./lezer-parser.js";
import { NodeTypes } from "./node-types.js";

export type { EditorTree, TreeParser };

export interface LanguageOptions<Options = never> {
  /** What CodeMirror calls the language. */
  name?: string;
  /** For `parseTree` and `complete`: the start rule, and the grammar's own options. */
  parseOptions?: Options;
  /** Lezer's props for the nodes, such as `styleTags({ … })`. They take precedence over the grammar's highlights. */
  props?: readonly NodePropSource[];
  /** CodeMirror's language data, such as `commentTokens`. */
  languageData?: Record<string, unknown>;
}

/** Errors are looked for once typing has paused for this many milliseconds. */
const LINT_DELAY = 300;

const currentTree = Facet.define<EditorTree, EditorTree | undefined>({ combine: (trees) => trees[0] });

/** Highlighting, folding, bracket matching, error marks and completion. */
export function language<Options>(
  parser: TreeParser<Options>,
  { name, parseOptions, props = [], languageData }: LanguageOptions<NoInfer<Options>> = {},
): LanguageSupport {
  if (typeof parser?.parseTree !== "function")
    throw new TypeError('language() needs a parser that has parseTree. Build it with "--with tree".');
  const parseTree = (text: string): EditorTree => parser.parseTree(text, parseOptions);
  const field = treeField(parseTree);
  const data = defineLanguageFacet({ autocomplete: completionSource(parser, field, parseOptions), ...languageData });
  const lezer = new LezerParser(field, parseTree, new NodeTypes(data, props));
  return new LanguageSupport(new Language(data, lezer, [field, folding(field)], name), [
    linter(({ state }) => diagnosticsOf(state), {
      delay: LINT_DELAY,
      needsRefresh: ({ startState, state }) => treeOf(startState) !== treeOf(state),
    }),
    // For a bare editor. None of these is doubled by `basicSetup`.
    syntaxHighlighting(defaultHighlightStyle, { fallback: true }),
    bracketMatching(),
    autocompletion(),
    codeFolding(),
    keymap.of(foldKeymap),
  ]);
}

/** The parser's own tree of the state's text, if the state has such a language. */
export function treeOf(state: EditorState): EditorTree | undefined {
  return state.facet(currentTree);
}

/** The errors that the editor marks. */
export function diagnosticsOf(state: EditorState): Diagnostic[] {
  const tree = treeOf(state);
  return (tree ? problemsOf(tree) : []).map(({ start, end, message }) => ({
    from: start,
    to: end,
    severity: "error",
    message,
  }));
}

function treeField(parseTree: (text: string) => EditorTree): StateField<EditorTree> {
  return StateField.define<EditorTree>({
    create: ({ doc }) => parseTree(doc.toString()),
    update(tree, { changes }) {
      if (changes.empty) return tree;
      const edits: TreeEdit[] = [];
      changes.iterChanges((start, end, _from, _to, inserted) => edits.push({ start, end, text: inserted.toString() }));
      return tree.edit(edits);
    },
    provide: (field) => currentTree.from(field),
  });
}

function folding(field: StateField<EditorTree>): Extension {
  return foldService.of((state, start, end) => {
    const fold = foldAt(state.field(field), { start, end });
    return fold ? { from: fold.start, to: fold.end } : null;
  });
}
