/** Edits a text at random, and holds each tree to that of a fresh parse. */
import type { SyntaxTree, TreeEdit } from "../../src/runtime/tree/syntax-tree.js";
import { difference, type Difference } from "./compare.js";
import type { Random } from "./random.js";
import { errorFields, orderFault, printed, shapeFault } from "./tree-checks.js";

const STRANGERS = [..."ab1,;()[]{}\"'#= \n\r\t", "/*", "*/", "--", "\n  ", "😀", "\ud83d"];

/** In order. Most are small, and bring text from elsewhere, which often fits. */
function editsOf(text: string, random: Random): TreeEdit[] {
  const size = () => random.below(random.pick([2, 2, 4, 12, text.length >> 2]));
  const place = () => (random.chance(0.1) ? random.pick([0, text.length]) : random.below(text.length + 1));
  const starts = [...new Set(random.several(1, random.pick([1, 1, 4]), place))].sort((a, b) => a - b);
  return starts.map((start, index) => {
    const from = place();
    const end = Math.min(start + size(), starts[index + 1] ?? text.length);
    return { start, end, text: random.chance(0.3) ? random.pick(STRANGERS) : text.slice(from, from + size()) };
  });
}

function applied(text: string, edits: TreeEdit[]): string {
  return edits.reduceRight((rest, edit) => rest.slice(0, edit.start) + edit.text + rest.slice(edit.end), text);
}

function undoing(text: string, edits: TreeEdit[]): TreeEdit[] {
  let shift = 0;
  return edits.map(({ start, end, text: put }) => {
    const undo = { start: start + shift, end: start + shift + put.length, text: text.slice(start, end) };
    shift += put.length - (end - start);
    return undo;
  });
}

const contentOf = ({ root, errors }: SyntaxTree) => ({ nodes: printed(root), errors: errors.map(errorFields) });

/** Only what lies around the first difference, since the texts are long. */
function contentFault(kind: string, got: ReturnType<typeof contentOf>, wanted: typeof got): Difference | undefined {
  if (got.nodes !== wanted.nodes) {
    const at = [...got.nodes].findIndex((character, index) => character !== wanted.nodes[index]);
    const near = ({ nodes }: typeof got) => nodes.slice(Math.max(at - 200, 0), at + 200);
    return { kind: `nodes ${kind}`, got: near(got), wanted: near(wanted) };
  }
  const count = Math.max(got.errors.length, wanted.errors.length);
  const pairs = Array.from({ length: count }, (_, index) =>
    difference(`errors ${kind}`, got.errors[index], wanted.errors[index]),
  );
  return pairs.find(Boolean);
}

/** `check` is given each edited tree. */
export function editFault(
  parseTree: (text: string) => SyntaxTree,
  text: string,
  random: Random,
  steps: number,
  check: (tree: SyntaxTree) => Difference | undefined,
): Difference | undefined {
  const first = parseTree(text);
  const wantedFirst = contentOf(parseTree(text));
  let [tree, undo]: [SyntaxTree, TreeEdit[]?] = [first];
  for (let step = 0; step < steps; step++) {
    const before = tree.text;
    const edits = undo && random.chance(0.4) ? undo : editsOf(before, random);
    const after = applied(before, edits);
    const next = tree.edit(edits, random.chance(0.5) ? after : undefined);
    const fault =
      shapeFault(next, after) ??
      contentFault("after an edit", contentOf(next), contentOf(parseTree(after))) ??
      orderFault(next) ??
      check(next);
    if (fault) return { ...fault, got: { step, before, edits, gave: fault.got } };
    // Some trees are edited twice.
    if (random.chance(0.8)) [tree, undo] = [next, undoing(before, edits)];
  }
  // Nodes and errors are made when they are first read, so these are made after the edits.
  return contentFault("of the old tree", contentOf(first), wantedFirst);
}

/** Cuts the text off at each offset and types the rest again. This finds a match that looked further than it says. */
export function typingFault(parseTree: (text: string) => SyntaxTree, text: string): Difference | undefined {
  const wanted = printed(parseTree(text).root);
  for (let at = 1; at < text.length; at++) {
    const got = printed(parseTree(text.slice(0, at)).edit([{ start: at, end: at, text: text.slice(at) }]).root);
    if (got !== wanted) return { kind: "nodes after typing", got: { at, gave: got }, wanted };
  }
  return undefined;
}
