/**
 * @typedef {object} Dialect
 * @property {string} id the language's id, which also ends the name of each scope
 * @property {string[]} extensions
 * @property {string} code the grammar of its code
 * @property {boolean} countsAllBraces whether a brace in a string or a comment can end a block of code
 */

/** @type {Dialect[]} */
export const DIALECTS = [
  { id: "fex", extensions: ["fex"], code: "source.ts", countsAllBraces: false },
  { id: "peggy", extensions: ["peggy", "pegjs"], code: "source.js", countsAllBraces: true },
];
