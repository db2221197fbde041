/** Code that is being typed is seldom whole. This finishes it just enough for the compiler to read. */
import { Problems } from "../../ir/diagnostics.js";
import { codeIn } from "../../resolve/unit.js";
import { salvageSyntax } from "../../syntax/read.js";
import type { Snippet } from "../../syntax/tree.js";
import { codeHighlights, isCode } from "./code-tokens.js";
import type { GrammarDocument } from "./document.js";

export interface CodeAtCursor {
  /** Its text is the original's up to the cursor. */
  document: GrammarDocument;
  /** Of the word at the cursor. */
  start: number;
  /** `other` is a member, a type or a string. */
  place: "variable" | "comment" | "other";
}

/** For the end of the cursor's line. */
const CLOSERS = ["", " }", " })", " }}"];
const UNINDENTED_LINE = /[\r\n][^\s}]/;

export function isInCode({ unit }: GrammarDocument, offset: number): boolean {
  return codeIn(unit.syntax).some(([{ start, end }]) => start <= offset && offset <= end);
}

/** `undefined` if the cursor is not in code. */
export function codeAt(original: GrammarDocument, offset: number): CodeAtCursor | undefined {
  const { text } = original.file;
  let start = offset;
  while (/[\p{ID_Continue}$]/u.test(text.charAt(start - 1))) start--;
  const lineEnd = offset + text.slice(offset).search(/[\r\n]|$/);
  const line = text.slice(0, offset) + (start === offset ? "x" : "") + text.slice(offset, lineEnd);

  const placeIn = (code: Snippet): CodeAtCursor["place"] => {
    const token = [...codeHighlights(code.text, code.start)].find((each) => each.start < offset && start < each.end);
    if (token?.type === "comment") return "comment";
    const isMember = /(?<!\.\.)\.\s*$/.test(text.slice(code.start, start));
    return isMember || (token && token.type !== "keyword") ? "other" : "variable";
  };
  for (const closer of CLOSERS) {
    const document = original.withText(line + closer + text.slice(lineEnd));
    const pieces = codeIn(salvageSyntax(document.file, new Problems()));
    const [code, form] = pieces.find(([each]) => each.start <= offset && offset <= each.end) ?? [];
    // A closer could also end a block that an earlier rule has left open.
    if (!code || (closer && UNINDENTED_LINE.test(text.slice(code.start, offset)))) continue;
    return { document, start, place: form === "type" || form === "members" ? "other" : placeIn(code) };
  }
  // The block may be whole, in a rule that has an error elsewhere.
  const leaf = original.tree.nodeAt(offset);
  return isCode(leaf) && leaf.start < offset ? { document: original, start, place: placeIn(leaf) } : undefined;
}
