/** What must hold of any syntax tree, and of its errors. */
import type { ParseError } from "../../src/runtime/errors/parse-error.js";
import type { SyntaxNode } from "../../src/runtime/tree/nodes.js";
import type { SyntaxTree } from "../../src/runtime/tree/syntax-tree.js";
import type { PlainNode } from "../reference/trees.js";
import type { TextFile } from "../support/folder.js";
import { leaves } from "../support/trees.js";
import { difference, type Difference } from "./compare.js";

/** The whole of a node on one line. */
export function printed({ kind, type, start, end, children }: PlainNode): string {
  const name = kind === "token" ? JSON.stringify(type) : kind === "missing" ? `missing ${JSON.stringify(type)}` : type;
  return `${name}@${start}-${end}${kind === "rule" ? `{${children.map(printed).join(" ")}}` : ""}`;
}

export function errorFields({ message, location, summary, reasons, context, expected, found, opener }: ParseError) {
  const expectations = expected && [...new Set(expected.map((each) => JSON.stringify(each)))].sort();
  return { location, message, summary, reasons, context, expected: expectations, found, opener };
}

const isTrivia = ({ kind }: SyntaxNode) => kind === "skipped" || kind === "comment";

/** The first rule that the node, or one below it, breaks. */
function brokenRule(node: SyntaxNode): string | undefined {
  const { kind, start, end, children, parent } = node;
  if (kind !== "rule") {
    if (children.length > 0) return "a leaf has no children";
    return (kind === "missing") === (start === end) ? undefined : "the empty leaves are the missing ones";
  }
  if (children.some((child) => child.parent !== node)) return "a node is its children's parent";
  if (
    children.some((child, index) => child.start !== (children[index - 1]?.end ?? start)) ||
    (children.at(-1)?.end ?? start) !== end
  )
    return "children fill their parent";
  if (children.some((child, index) => child.kind === "skipped" && children[index - 1]?.kind === "skipped"))
    return "adjacent skipped text is one leaf";
  if (parent && (children.length === 0 || isTrivia(children[0]!) || isTrivia(children.at(-1)!)))
    return "a rule runs from its first token to its last";
  return children.map(brokenRule).find(Boolean);
}

/** The tree must be one whose children nobody has read: `nodeAt` finds a leaf in another way before that. */
export function shapeFault(tree: SyntaxTree, text: string): Difference | undefined {
  const offsets = Array.from({ length: text.length }, (_, offset) => offset);
  const early = offsets.filter((offset) => offset % 3 === 1).map((offset) => tree.nodeAt(offset));
  const { root } = tree;
  const all = leaves(root);
  const holders = all.flatMap((leaf) => Array<SyntaxNode>(Math.max(leaf.end - leaf.start, 0)).fill(leaf));
  const rules = {
    "the root spans the text": tree.text === text && root.text === text && root.end === text.length && !root.parent,
    "the leaves spell the text": all.map((leaf) => leaf.text).join("") === text,
    "nodeAt gives the leaf":
      early.every((leaf, index) => leaf === holders[index * 3 + 1]) &&
      offsets.every((offset) => tree.nodeAt(offset) === holders[offset]),
  };
  const broken = brokenRule(root) ?? Object.entries(rules).find(([, holds]) => !holds)?.[0];
  return broken ? { kind: `shape (${broken})`, got: printed(root), wanted: broken } : undefined;
}

export function orderFault({ errors }: SyntaxTree): Difference | undefined {
  const offsets = errors.map(({ location }) => location.start.offset);
  return difference(
    "order of errors",
    offsets,
    offsets.toSorted((a, b) => a - b),
  );
}

/** `thrown` is what `parse` throws. */
export function firstErrorFault(
  { errors: [first] }: SyntaxTree,
  thrown: ParseError | undefined,
): Difference | undefined {
  if (!first || !thrown) return difference("outcome", first?.message, thrown?.message);
  const [got, wanted] = [errorFields(first), errorFields(thrown)];
  const brief = (error: ParseError, value: unknown) => [error.location.start.offset, error.message, value];
  const field = Object.keys(got).find((name) => difference(name, got[name], wanted[name]));
  return field
    ? { kind: `first error's ${field}`, got: brief(first, got[field]), wanted: brief(thrown, wanted[field]) }
    : undefined;
}

/** Text that a parse has lost would pass for skipped. */
export function skipFault({ root }: SyntaxTree, files: readonly TextFile[]): Difference | undefined {
  if (files.some(({ text }) => /#skip|%skipping/.test(text)) || !leaves(root).some(isTrivia)) return undefined;
  return { kind: "skipped text", got: printed(root), wanted: "none, with no skip rule" };
}
