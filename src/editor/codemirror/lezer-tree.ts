/** A syntax tree as a Lezer tree. Each node is made when it is first visited, so an edit costs only what is in view. */
import { Tree, type NodeType } from "@lezer/common";
import type { TreeNode } from "../../runtime/tree/nodes.js";
import { pairBrackets } from "../brackets.js";
import { childAt, childrenOf, type Gap } from "../navigate.js";
import type { EditorTree, Span } from "../parser.js";
import type { NodeTypes } from "./node-types.js";

/** Below this depth there are only leaves, since CodeMirror's highlighter is recursive. */
const MAX_DEPTH = 1000;

/** Finding one child of a long list costs about as much as listing the children in this many characters. */
const COST_OF_SEARCH = 500;

type Part = TreeNode | Gap;

export function lezerTree(tree: EditorTree, types: NodeTypes): Tree {
  const searches = new Map<TreeNode, number>();

  /** A gap's middle child, between two smaller gaps. */
  function halve({ start, end }: Span, list: TreeNode, depth: number): Part[] {
    // Once much of a list is visited, listing it pays: `nodeAt` then searches that array.
    searches.set(list, (searches.get(list) ?? 0) + 1);
    if (searches.get(list)! * COST_OF_SEARCH > list.end - list.start) void list.children;
    const offset = (start + end) >> 1;
    const middle = depth < MAX_DEPTH ? childAt(tree, list, offset) : tree.nodeAt(offset);
    const gap = (from: number, to: number): Gap[] => (from < to ? [{ kind: "gap", start: from, end: to }] : []);
    return [...gap(start, middle.start), middle, ...gap(middle.end, end)];
  }

  function convert(part: Part, parent: TreeNode, depth: number, isPaired: boolean): Tree {
    if (part.kind === "gap") return branch(types.group, part, parent, depth, () => halve(part, parent, depth));
    const type = types.of(part, tree.text, isPaired);
    if (part.kind !== "rule") return new Tree(type, [], [], part.end - part.start);
    const below = depth + 1;
    return branch(type, part, part, below, () =>
      below < MAX_DEPTH ? childrenOf(tree, part) : halve(part, part, below),
    );
  }

  function branch(type: NodeType, span: Span, node: TreeNode, depth: number, list: () => readonly Part[]): Tree {
    return lazyTree(type, span.end - span.start, () => {
      const parts = list().filter(({ kind }) => kind !== "skipped");
      const partners = type === types.group ? undefined : pairBrackets(parts);
      return {
        children: parts.map((part) => convert(part, node, depth, part.kind === "token" && !!partners?.has(part))),
        positions: parts.map(({ start }) => start - span.start),
      };
    });
  }

  return convert(tree.root, tree.root, 0, false);
}

type Inside = Pick<Tree, "children" | "positions">;

function lazyTree(type: NodeType, length: number, make: () => Inside): Tree {
  let inside: Inside | undefined;
  return Object.defineProperties(new Tree(type, [], [], length), {
    children: { get: () => (inside ??= make()).children },
    positions: { get: () => (inside ??= make()).positions },
  });
}
