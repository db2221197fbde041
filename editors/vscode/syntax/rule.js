/**
 * A rule of a TextMate grammar.
 * @typedef {object} Rule
 * @property {string} [name]
 * @property {string} [contentName]
 * @property {string} [include]
 * @property {string} [match]
 * @property {string} [begin]
 * @property {string} [end]
 * @property {string} [while]
 * @property {Record<number, Rule>} [captures]
 * @property {Record<number, Rule>} [beginCaptures]
 * @property {Record<number, Rule>} [endCaptures]
 * @property {Rule[]} [patterns]
 */

/** Text in Oniguruma's syntax. */
export const re = String.raw;

/** @param {string[]} choices */
export const anyOf = (...choices) => `(?:${choices.join("|")})`;

/** @param {string[]} names of rules in the grammar's own repository */
export const include = (...names) => names.map((name) => ({ include: `#${name}` }));

/** @param {(string | Rule)[]} groups a scope or a rule for each group, from the first on */
export const groups = (...groups) =>
  Object.fromEntries(groups.map((group, index) => [index + 1, typeof group === "string" ? { name: group } : group]));
