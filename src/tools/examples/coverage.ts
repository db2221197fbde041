import { locationOf, type SourceFile } from "../../ir/source.js";
import { isLibraryUse, syntaxChildren, type FileSyntax, type Syntax } from "../../syntax/tree.js";
import { counted, excerpt, lineAndColumn } from "../labels.js";
import type { Tracer } from "../subject.js";

const LONGEST_EXCERPT = 60;

/** Which alternatives of a file's choices have matched. Its tracer is for a parser that was loaded for coverage. */
export class Coverage {
  readonly #matched = new Set<string>();

  readonly tracer: Tracer = ({ type, rule }) => {
    if (type === "alternative") this.#matched.add(rule);
  };

  report(file: SourceFile, { rules }: FileSyntax): string {
    const all = rules.flatMap(({ name, body }) => alternativesIn(body).map((node) => ({ rule: name.text, node })));
    const missed = all
      .filter(({ node }) => !this.#matched.has(`${file.path}:${node.start}`))
      .sort((a, b) => a.node.start - b.node.start)
      .map(({ rule, node: { start, end } }) => {
        const place = `${file.path}:${lineAndColumn(locationOf({ file, start, end }).start)}`;
        return `${place}: never matched in ${rule}: ${excerpt(file.text.slice(start, end), LONGEST_EXCERPT)}`;
      });
    const summary = `${file.path}: ${all.length - missed.length} of ${counted(all.length, "alternative")} matched`;
    return [...missed, summary].join("\n");
  }
}

function alternativesIn(node: Syntax): Syntax[] {
  const children = syntaxChildren(node);
  const own = node.kind === "choice" ? children.filter((child) => !endsInFail(child)) : [];
  return own.concat(children.flatMap(alternativesIn));
}

function endsInFail(node: Syntax): boolean {
  if (node.kind === "sequence") return syntaxChildren(node).some(endsInFail);
  return isLibraryUse(node, "fail");
}
