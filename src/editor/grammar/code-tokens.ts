/** The words, strings and comments of the grammar's code, which the syntax tree has as one leaf. */
import { tokensIn } from "../../code/tokens.js";
import { RESERVED_WORDS, words } from "../../code/words.js";
import type { TreeNode } from "../../runtime/tree/nodes.js";
import type { Highlight } from "../highlights.js";

const SOFT_KEYWORDS = words("as async from of satisfies undefined");

const TYPES: Readonly<Record<string, string>> = {
  StringLiteral: "string",
  NoSubstitutionTemplate: "string",
  TemplateHead: "string",
  TemplateMiddle: "string",
  TemplateTail: "string",
  RegularExpressionLiteral: "regexp",
  NumericLiteral: "number",
  SingleLineComment: "comment",
  MultiLineComment: "comment",
};

export function isCode({ type, parent }: TreeNode): boolean {
  return type === "Code" || (type === "text" && parent?.type === "ModuleCode");
}

/** `offset` is that of the code in its file. */
export function* codeHighlights(code: string, offset: number): Generator<Highlight> {
  for (const { type, value, start, end, isMember } of tokensIn(code, offset)) {
    const isKeyword = (RESERVED_WORDS.has(value) || SOFT_KEYWORDS.has(value)) && !isMember;
    const highlight = isKeyword ? "keyword" : TYPES[type];
    if (highlight) yield { start, end, type: highlight };
  }
}
