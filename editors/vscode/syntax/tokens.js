/** Comments, literals and classes. A literal or a class that is not closed ends with its line, as in the compiler. */
import { UNICODE_ESCAPE } from "./names.js";
import { anyOf, groups, include, re } from "./rule.js";

/** @import { Rule } from "./rule.js" */

const FLAGS = "keyword.other.flag";

// Unlike "$", this does not match once an escape has taken the line break.
const LINE_END = re`(?=\n)`;

/**
 * @param {string} quote
 * @param {string} name
 * @returns {Rule}
 */
const quoted = (quote, name) => ({
  name,
  begin: `(${quote})`,
  beginCaptures: groups("punctuation.definition.string.begin"),
  end: `(${quote})(i)?|${LINE_END}`,
  endCaptures: groups("punctuation.definition.string.end", FLAGS),
  patterns: include("escape"),
});

/** @type {Record<string, Rule>} */
export const TOKEN_RULES = {
  comment: {
    patterns: [
      { name: "comment.line.double-slash", match: "(//).*", captures: groups("punctuation.definition.comment") },
      { name: "comment.block", begin: re`(/\*)`, end: re`(\*/)`, captures: groups("punctuation.definition.comment") },
    ],
  },

  string: { patterns: [quoted('"', "string.quoted.double"), quoted("'", "string.quoted.single")] },

  // It has a keyword's colour, but is a string to the editor, which then pairs no brackets inside.
  keyword: quoted("`", "string.quoted.other keyword.other.word"),

  escape: {
    name: "constant.character.escape",
    match: anyOf(UNICODE_ESCAPE, re`\\x\h{2}`, re`\\.`, re`\\\n`),
  },

  class: {
    name: "string.regexp.character-class",
    begin: re`(\[)(\^)?`,
    beginCaptures: groups("punctuation.definition.character-class.begin", "keyword.operator.negation"),
    end: re`(\])(iu|ui|[iu])?|${LINE_END}`,
    endCaptures: groups("punctuation.definition.character-class.end", FLAGS),
    patterns: [{ name: "constant.other.character-class", match: re`\\[pP]\{[^}\]\n]*\}` }, ...include("escape")],
  },
};
