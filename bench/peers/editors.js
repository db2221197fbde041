/**
 * Incremental parsers behind one interface: `parse(text)`, `insert(tree, keystroke)`, `hasError(tree)`, `visit(tree, each)`
 * and maybe `free(tree)`. A keystroke is `{ at, row, column, letter, newText }`.
 */
import { TreeFragment } from "@lezer/common";
import { parser as lezerJson } from "@lezer/json";
import { Language, Parser } from "web-tree-sitter";
import { inProject } from "../harness/parsers.js";

export const fexEditor = ({ parseTree }) => ({
  parse: (text) => parseTree(text),
  insert: (tree, { at, letter, newText }) => tree.edit([{ start: at, end: at, text: letter }], newText),
  hasError: (tree) => tree.errors.length > 0,
  visit(tree, each) {
    for (let node, pending = [tree.root]; (node = pending.pop());) {
      each(node.type, node.start, node.end);
      for (const child of node.children) pending.push(child);
    }
  },
});

export const lezerJsonEditor = {
  parse: (text) => lezerJson.parse(text),
  insert(tree, { at, newText }) {
    const change = { fromA: at, toA: at, fromB: at, toB: at + 1 };
    return lezerJson.parse(newText, TreeFragment.applyChanges(TreeFragment.addTree(tree), [change]));
  },
  hasError(tree) {
    const cursor = tree.cursor();
    while (cursor.next()) if (cursor.type.isError) return true;
    return false;
  },
  visit: (tree, each) => tree.iterate({ enter: ({ name, from, to }) => void each(name, from, to) }),
};

export async function treeSitterEditor(wasm) {
  await Parser.init();
  const parser = new Parser().setLanguage(await Language.load(inProject(`node_modules/${wasm}`)));
  return {
    parse: (text) => parser.parse(text),
    insert(tree, { at, row, column, newText }) {
      const [before, after] = [
        { row, column },
        { row, column: column + 1 },
      ];
      tree.edit({
        startIndex: at,
        oldEndIndex: at,
        newEndIndex: at + 1,
        startPosition: before,
        oldEndPosition: before,
        newEndPosition: after,
      });
      return parser.parse(newText, tree);
    },
    hasError: (tree) => tree.rootNode.hasError,
    visit(tree, each) {
      const cursor = tree.walk();
      const next = () => {
        if (cursor.gotoFirstChild()) return true;
        while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return false;
        return true;
      };
      do each(cursor.nodeType, cursor.startIndex, cursor.endIndex);
      while (next());
      cursor.delete();
    },
    free: (tree) => tree.delete(),
  };
}
