import { basename, parse } from "node:path";
import { Problems } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";
import type { Files, GrammarFile } from "../../playground/state.js";
import type { GrammarReader } from "../../resolve/find-grammar.js";
import { link } from "../../resolve/link.js";
import { realPath } from "../files.js";
import { nodeHost } from "../host.js";

export interface Gathered {
  /** They are named without their folders, which are nobody else's business. */
  files: Files;
  paths: string[];
}

/** A grammar in any state, with those that it extends or imports and that can be read. */
export function gatherFiles(root: SourceFile, encoding: string | undefined): Gathered {
  const host = nodeHost(encoding);
  const paths: string[] = [];
  const files: GrammarFile[] = [];

  const indexOf = ({ path, text }: Pick<SourceFile, "path" | "text">): number => {
    const known = paths.indexOf(realPath(path));
    if (known >= 0) return known;
    // The page changes the root's ending with its dialect, so the rest of a name must tell it from the others.
    const isTaken = files.some(({ name }) => parse(name).name === parse(path).name);
    files.push({ name: isTaken ? `${files.length}/${basename(path)}` : basename(path), text, imports: [] });
    return paths.push(realPath(path)) - 1;
  };

  const readGrammar: GrammarReader = (specifier, importer) => {
    const found = host.readGrammar!(specifier, importer);
    const { imports } = files[paths.indexOf(realPath(importer))]!;
    if (found && !imports.some((each) => each.specifier === specifier))
      imports.push({ specifier, file: indexOf(found) });
    return found;
  };

  indexOf(root);
  link(root, new Problems(), { readGrammar, identify: realPath, tolerant: true });
  return { files: files as Files, paths };
}
