/** What the page shows: all that a link holds. */

export const VIEWS = ["value", "tree", "diagram", "trace", "code"] as const;

export type View = (typeof VIEWS)[number];

export interface GrammarFile {
  /** No two files have the same. Its ending picks the dialect. */
  name: string;
  text: string;
  /** What each specifier meant on the author's machine, as an index into the files. */
  imports: { specifier: string; file: number }[];
}

/** The grammar that is edited, and then those that it extends or imports. */
export type Files = [GrammarFile, ...GrammarFile[]];

export interface State {
  files: Files;
  /** The start rule, or `null` for the grammar's default. */
  start: string | null;
  /** Its lines end in `\n`. The parser gets `lineEnd` for each. */
  input: string;
  lineEnd: "\n" | "\r\n";
  view: View;
}

/** An entry of the menu. */
export interface Example {
  files: Files;
  input: string;
}

export function stateOf({ files, input }: Example): State {
  return { files, start: null, input, lineEnd: "\n", view: "value" };
}

/** As the editor holds a text, so that offsets in the two agree. */
export function normalized(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
