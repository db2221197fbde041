import { groups, re } from "./rule.js";

/** @import { Dialect } from "./dialects.js" */
/** @import { Rule } from "./rule.js" */

/**
 * A fenced block of Markdown in this dialect.
 * @param {Dialect} dialect
 * @returns {Rule}
 */
export const fencedBlock = ({ id, extensions }) => ({
  name: "markup.fenced_code.block.markdown",
  begin: re`(?:^|\G)\s*(\x60{3,}|~{3,})\s*((?i:${extensions.join("|")}))(?:\s[^\x60]*)?$`,
  beginCaptures: groups("punctuation.definition.markdown", "fenced_code.block.language.markdown"),
  end: re`(?:^|\G)\s*(\1[\x60~]*)\s*$`,
  endCaptures: groups("punctuation.definition.markdown"),
  patterns: [
    {
      // Unlike `end`, `while` also closes whatever the block has left open.
      begin: re`(?:^|\G)(?=.)`,
      while: re`(?:^|\G)(?!\s*(?:\x60{3,}|~{3,})\s*$)`,
      contentName: `meta.embedded.block.${id}`,
      patterns: [{ include: `source.${id}` }],
    },
  ],
});
