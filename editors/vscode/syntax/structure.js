/** The parts of a file, its rules and their expressions. */
import { BEFORE_RULE, BEFORE_UNINDENTED_RULE, DEFINES, GAP, HEAD_WITH_SIGN, LEVEL, NAME, NAME_END } from "./names.js";
import { anyOf, groups, include, re } from "./rule.js";

/** @import { Rule } from "./rule.js" */

const REFERENCE = "entity.name.function.reference";
const ATTRIBUTE = "storage.modifier.attribute";
const QUANTIFIER = "keyword.operator.quantifier";

/**
 * A mark and the block behind it, which may start on a later line.
 * @param {string} begin
 * @param {string[]} scopes of the groups in `begin`
 * @param {string} block
 * @returns {Rule}
 */
const beforeBlock = (begin, scopes, block) => ({
  begin,
  beginCaptures: groups(...scopes),
  end: re`(?=[^\s{/]|/(?![/*]))`,
  patterns: include("comment", block),
});

const INPUT_KIND = `(?!${HEAD_WITH_SIGN})(?:bytes|tokens)${NAME_END}`;

const BOUND = anyOf(re`\d++`, NAME, re`\{[^{}]*+\}`);

/** In a delimiter, a bar closes the count unless this follows it, as in `a|.., b|2||`. */
const INNER_COUNT = GAP + anyOf(re`(?:${BOUND}${GAP})?\.\.`, re`${BOUND}${GAP}\|`, re`\d`);

/** @type {Record<string, Rule>} */
export const STRUCTURE_RULES = {
  file: {
    patterns: [
      ...include("comment", "import", "declaration", "module-code", "per-parse-code"),
      ...include("level", "attribute", "label", "rule-name", "parameters", "result-type", "body"),
      // For display names and the arguments of attributes, and for an expression without a rule around it.
      ...include("expression"),
    ],
  },

  import: {
    begin: re`(?!${HEAD_WITH_SIGN})(import)${NAME_END}(?=${GAP}(?:[{*"']|${NAME}))`,
    beginCaptures: groups("keyword.control.import"),
    end: `(?<=["'])|${BEFORE_RULE}`,
    patterns: [
      {
        begin: re`(\{)`,
        end: re`(\})|${BEFORE_UNINDENTED_RULE}`,
        captures: groups("punctuation.section.bindings"),
        patterns: include("binding"),
      },
      ...include("binding"),
    ],
  },

  binding: {
    patterns: [
      ...include("comment", "string", "punctuation"),
      { name: "keyword.control.import", match: `(?:as|from)${NAME_END}` },
      {
        match: re`(\*)\s*(as)\s+(${NAME})`,
        captures: groups("constant.language.import-all", "keyword.control.import", "entity.name.namespace"),
      },
      { name: REFERENCE, match: NAME },
    ],
  },

  declaration: {
    patterns: [
      { name: "keyword.control.import", match: `#extends${NAME_END}` },
      {
        begin: `(#input)${NAME_END}`,
        beginCaptures: groups("storage.type.declaration"),
        end: `(?=[^\\s<()/])(?!${INPUT_KIND})`,
        patterns: [
          ...include("comment", "token-type"),
          { name: "storage.type.input", match: INPUT_KIND },
          beforeBlock(re`(\()`, ["punctuation.section.group"], "fields"),
          ...include("punctuation"),
        ],
      },
      beforeBlock(`(#options)${NAME_END}`, ["storage.type.declaration"], "field-types"),
      beforeBlock(`(#state|#nodes)${NAME_END}`, ["storage.type.declaration"], "fields"),
    ],
  },

  attribute: {
    patterns: [
      beforeBlock(re`(#complete)\s*(\()`, [ATTRIBUTE, "punctuation.section.group"], "fields"),
      { name: ATTRIBUTE, match: `#${NAME}` },
    ],
  },

  "rule-name": { name: "entity.name.function.definition", match: NAME },

  parameters: {
    begin: "(<)",
    end: re`(>)|(?=[^\s,/])(?!${NAME})|${BEFORE_UNINDENTED_RULE}`,
    captures: groups("punctuation.definition.template"),
    patterns: [...include("comment", "punctuation"), { name: "entity.name.type.parameter", match: NAME }],
  },

  body: {
    begin: `(${DEFINES})`,
    beginCaptures: groups("keyword.operator.assignment"),
    end: BEFORE_RULE,
    patterns: include("expression"),
  },

  expression: {
    patterns: [
      ...include("comment", "string", "keyword", "class", "regex", "action", "level", "node", "count"),
      ...include("label", "reference", "number", "operator", "punctuation"),
    ],
  },

  level: { name: "storage.modifier.level", match: LEVEL },

  node: beforeBlock(`(=>)(?:${GAP}(${NAME}))?`, ["keyword.operator.node", "entity.name.type.node"], "fields"),

  count: {
    begin: re`(\|)(?=${GAP}(?:[\d{]|\.\.|//|$|${NAME}${GAP}(?:[,|]|\.\.|$)))`,
    end: re`(\|)|${BEFORE_RULE}`,
    captures: groups(QUANTIFIER),
    patterns: [
      ...include("comment", "action", "number", "delimiter"),
      { name: QUANTIFIER, match: re`\.\.` },
      { name: "variable.other.count", match: NAME },
    ],
  },

  delimiter: {
    begin: "(,)",
    beginCaptures: groups("punctuation.separator"),
    end: re`(?=\|(?!${INNER_COUNT}))|${BEFORE_RULE}`,
    patterns: include("expression"),
  },

  label: { name: "variable.other.label", match: `${NAME}(?=${GAP}:)` },

  reference: {
    patterns: [
      { name: "support.function.library", match: `%${NAME}` },
      {
        match: re`(?:(${NAME})(\.))?(${NAME})`,
        captures: groups("entity.name.namespace", "punctuation.accessor", REFERENCE),
      },
    ],
  },

  number: { name: "constant.numeric", match: re`-?(?:0[xX]\h+|\d+(?:\.\d+)?)` },

  operator: {
    patterns: [
      { name: "keyword.operator.choice", match: "/" },
      { name: QUANTIFIER, match: "[?*+]" },
      { name: "keyword.operator.lookahead", match: "[&!]" },
      { name: "keyword.operator.text", match: re`\$` },
      { name: "keyword.operator.pluck", match: "@" },
      { name: "keyword.operator.cut", match: "~" },
      { name: "keyword.operator.required", match: re`\^` },
      { name: "constant.other.character-class.any", match: re`\.` },
    ],
  },

  punctuation: {
    patterns: [
      { name: "punctuation.section.group", match: "[()]" },
      { name: "punctuation.definition.template", match: "[<>]" },
      { name: "punctuation.separator", match: "[,:]" },
      { name: "punctuation.terminator", match: ";" },
    ],
  },
};
