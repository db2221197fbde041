/** The TextMate grammars. They are made by code because the dialects share all but their embedded language. */
import { codeRules } from "./code.js";
import { DIALECTS } from "./dialects.js";
import { fencedBlock } from "./markdown.js";
import { include } from "./rule.js";
import { STRUCTURE_RULES } from "./structure.js";
import { TOKEN_RULES } from "./tokens.js";

/** @import { Dialect } from "./dialects.js" */
/** @import { Rule } from "./rule.js" */

/**
 * Ends each scope with the language's id, as is the custom.
 * @param {Record<string, Rule>} rules
 * @param {string} id
 * @returns {Record<string, Rule>}
 */
function withSuffix(rules, id) {
  return JSON.parse(JSON.stringify(rules), (key, value) =>
    key === "name" || key === "contentName" ? value.replace(/\S+/g, `$&.${id}`) : value,
  );
}

/** @param {Dialect} dialect */
const grammarOf = (dialect) => ({
  scopeName: `source.${dialect.id}`,
  fileTypes: dialect.extensions,
  patterns: include("file"),
  repository: withSuffix({ ...STRUCTURE_RULES, ...TOKEN_RULES, ...codeRules(dialect) }, dialect.id),
});

export const GRAMMARS = [
  ...DIALECTS.map(grammarOf),
  {
    scopeName: "markdown.fex.codeblock",
    injectionSelector: "L:text.html.markdown",
    patterns: DIALECTS.map(fencedBlock),
  },
];
