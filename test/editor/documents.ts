import { posix } from "node:path";
import { GrammarDocument } from "../../src/editor/grammar/index.js";
import { sourceFile } from "../../src/ir/source.js";
import { editedText } from "../../src/runtime/tree/syntax-tree.js";

export type Files = Record<string, string>;

/** By default the first file. */
export function documentOf(files: Files, name = Object.keys(files)[0]!) {
  const readGrammar = (specifier: string, importer: string) => {
    const path = posix.join(posix.dirname(importer), specifier);
    return path in files ? { path, text: files[path]! } : undefined;
  };
  return new GrammarDocument(sourceFile(name, files[name]!), { readGrammar });
}

/** `‸` marks the cursor in the first text. */
export function atCursor(marked: string, others: Files = {}, name = "a.fex") {
  const files = { [name]: marked.replace("‸", ""), ...others };
  const rest = () => Object.keys(others).map((other) => documentOf(files, other));
  return { files, document: documentOf(files), offset: marked.indexOf("‸"), rest };
}

export function withEdits(text: string, edits) {
  return editedText(
    text,
    edits.toSorted((a, b) => a.start - b.start),
  );
}

export function withFileEdits(files: Files, edits): Files {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      withEdits(
        text,
        edits.filter(({ file }) => file.path === name),
      ),
    ]),
  );
}
