/** From a TypeScript module to JavaScript, by small edits to its text. So its layout and its origins stay. */
import type * as Js from "@babel/types";
import { outlineOf } from "../../code/outline.js";
import { parseModule, type CodeError } from "../../code/parse.js";
import { errorAt } from "../../ir/diagnostics.js";
import type { Place, SourceFile } from "../../ir/source.js";
import { blame, type Assembly } from "../assembly/assemble.js";
import { applyEdits } from "../assembly/edit.js";
import { Editor, NeedsCompiler } from "./editor.js";
import { eraseTypes } from "./erase-types.js";
import { Linker, type Binding } from "./links.js";

/** The TypeScript compiler, where there is one. Throws `GrammarError` for syntax errors. */
export type Transpiler = (module: Assembly, root: SourceFile) => Assembly;

export interface Source {
  module: Assembly;
  /** The file to blame for what stems from no other place. */
  root: SourceFile;
  /** For what the edits cannot do. */
  transpile: Transpiler | undefined;
}

export interface Import {
  specifier: string;
  place: Place;
  bindings: Binding[];
}

/** A module taken apart: plain statements, and what its `import`s and `export`s said. */
export interface Unlinked {
  script: Assembly;
  imports: Import[];
  exports: Binding[];
  /** The first `await` outside a function, and the first `import.meta`. A script can hold neither. */
  topLevelAwait: Place | undefined;
  importMeta: Place | undefined;
}

/** A module whose types have been marked for removal. */
interface Erasure {
  module: Assembly;
  editor: Editor;
  linker: Linker;
  topLevelAwait: number | undefined;
  /** Each `import.meta` and `import(…)`. */
  importExpressions: Js.Node[];
}

/** Throws `GrammarError` for syntax errors. */
export function toEsModule(source: Source): Assembly {
  const { module, editor, linker } = erasureOf(source);
  linker.eraseTypes();
  return applyEdits(module, editor.edits);
}

/**
 * With a `host`, `import.meta` and `import()` become the members `meta` and `import` of the variable of that name.
 * Throws `GrammarError` for syntax errors.
 */
export function unlink(source: Source, host?: string): Unlinked {
  const { module, editor, linker, topLevelAwait, importExpressions } = erasureOf(source);
  const { imports, exports } = linker.unlink();
  if (host) {
    for (const { type, start } of importExpressions)
      editor.replace(start!, start! + "import".length, type === "MetaProperty" ? host : `${host}.import`);
  }
  const placeAt = (at: number | null | undefined): Place | undefined =>
    at == null ? undefined : blame(module, source.root, at, at + 1);
  return {
    script: applyEdits(module, editor.edits),
    imports: imports.map(({ start, end, ...rest }) => ({ ...rest, place: blame(module, source.root, start, end) })),
    exports,
    topLevelAwait: placeAt(topLevelAwait),
    importMeta: placeAt(importExpressions.find((node) => node.type === "MetaProperty")?.property.start),
  };
}

function erasureOf({ module, root, transpile }: Source): Erasure {
  const outcome = tryErasing(module);
  if ("editor" in outcome) return outcome;
  if (transpile) return erasureOf({ module: transpile(module, root), root, transpile: undefined });
  const { code = "syntax", message, at } = outcome;
  throw errorAt(code, message, blame(module, root, at, at + 1));
}

function tryErasing(module: Assembly): Erasure | (Pick<CodeError, "message" | "at"> & { code?: "limit" }) {
  const { start = 0, end = 0, uses = [] } = module.javaScript ?? {};
  // Most of a parser has no types. One long name in its place is read at once.
  const text =
    end > start
      ? module.text.slice(0, start) + `;${"_".repeat(end - start - 2)};` + module.text.slice(end)
      : module.text;
  const parsed = parseModule(text);
  if (parsed.errors[0]) return parsed.errors[0];
  if (!parsed.program) return { code: "limit", message: "The grammar's code is nested too deeply.", at: 0 };

  const editor = new Editor(text, parsed.comments);
  const importExpressions: Js.Node[] = [];
  try {
    eraseTypes(editor, parsed.program, (node) => {
      if (node.type === "ImportExpression" || (node.type === "MetaProperty" && node.meta.name === "import"))
        importExpressions.push(node);
    });
  } catch (error) {
    if (error instanceof NeedsCompiler) return error;
    throw error;
  }
  const outline = outlineOf(text, parsed);
  const linker = new Linker(editor, outline, uses);
  return { module, editor, linker, topLevelAwait: outline.topLevelAwait, importExpressions };
}
