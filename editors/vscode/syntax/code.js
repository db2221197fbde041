/**
 * Embedded TypeScript and JavaScript: blocks, types and regular expressions.
 *
 * A rule of the embedded grammar may run past the closing brace: that for `import` takes the rest of its line. But no
 * rule can leave a capture. So wherever one line shows where the code ends, the code is matched here and captured.
 */
import { BEFORE_UNINDENTED_RULE, BLOCK_COMMENT, DEFINES, NAME_END, QUOTED } from "./names.js";
import { anyOf, groups, include, re } from "./rule.js";

/** @import { Dialect } from "./dialects.js" */
/** @import { Rule } from "./rule.js" */

const REGEX_BODY = re`(?:\\.|\[(?:\\.|[^\]\\\n])*+\]|[^/\\\[\n])++`;

const WORD = re`[\p{ID_Continue}$]++`;
const KEYWORD = `(?:return|typeof|case|instanceof|in|of|void|delete|throw|new|else|do|yield|await)${NAME_END}`;
const CONDITION = re`(?:if|while|for)\s*(?<parentheses>\((?:${QUOTED}|[^(){}\x60/]|\g<parentheses>)*+\))`;
const TEMPLATE = re`\x60(?:\\.|\$\{\g<code>\}|(?!\$\{)[^\x60\\])*+\x60`;
const OPERAND = anyOf(re`\.?${WORD}`, QUOTED, TEMPLATE, re`[)\]]`);
const DIVIDES = re`(?:[\s!]|\+\+|--|${BLOCK_COMMENT})*+/(?![/*])`;

/** Code up to a closing brace, or to a comment or a template literal that takes the rest of the line. */
const CODE = `(?<code>${anyOf(
  BLOCK_COMMENT,
  KEYWORD,
  CONDITION,
  `${OPERAND}(?:${DIVIDES})?`,
  `/(?![/*])(?:${REGEX_BODY}/)?`,
  re`\{\g<code>\}`,
  re`[^{}\x60/]`,
)}*+)`;

/** The code of a block's last line, or a line that has all its braces and ends a statement. */
const WHOLE_LINE = re`^(?!\s*\})(${CODE})(?:(?=\})|(?<=[;}]\n))`;

const BALANCED_BRACES = re`(?<code>(?:[^{}]|\{\g<code>\})*+)`;

const TYPE = re`(?:${QUOTED}|=>|<[\w\s,=]*>|[^=/])*+`;

const TYPE_MEMBERS = [
  "comment",
  "method-declaration",
  "indexer-declaration",
  "field-declaration",
  "punctuation-comma",
  "punctuation-semicolon",
];

/**
 * @param {Dialect} dialect
 * @returns {Record<string, Rule>}
 */
export function codeRules({ code, countsAllBraces }) {
  const embedded = "meta.embedded.code";
  const opener = "punctuation.section.embedded.begin";
  const closer = "punctuation.section.embedded.end";
  const arrow = "keyword.operator.type.annotation";

  /** @param {string[]} names */
  const fromCode = (...names) => names.map((name) => ({ include: `${code}#${name}` }));

  /**
   * @param {Rule[]} patterns
   * @param {{ braces?: number, orEnd?: string }} options
   * @returns {Rule}
   */
  function block(patterns, { braces = 1, orEnd = "(?!)" } = {}) {
    const [open, close] = [re`\{`.repeat(braces), re`\}`.repeat(braces)];
    const captured = { name: embedded, patterns };
    const line = { match: WHOLE_LINE, captures: groups({ patterns }) };
    return {
      patterns: [
        {
          // The closer is matched by `end`, since the groups inside the code would shift its number.
          begin: `(${open})(${countsAllBraces ? BALANCED_BRACES : CODE})(?=${close})`,
          beginCaptures: groups(opener, captured),
          end: `(${close})`,
          endCaptures: groups(closer),
        },
        {
          begin: `(${open})`,
          beginCaptures: groups(opener),
          end: `(${close})|${orEnd}`,
          endCaptures: groups(closer),
          contentName: embedded,
          patterns: [line, ...patterns],
        },
      ],
    };
  }

  const statements = [...include("bindings"), { include: code }];
  return {
    "module-code": block(statements, { braces: 2 }),
    "per-parse-code": block(statements),
    action: block(statements, { orEnd: BEFORE_UNINDENTED_RULE }),
    fields: block(fromCode("object-member"), { orEnd: BEFORE_UNINDENTED_RULE }),
    "field-types": block(fromCode(...TYPE_MEMBERS), { orEnd: BEFORE_UNINDENTED_RULE }),

    // In the embedded grammar, an import of several lines would take the "}}" behind its path.
    bindings: {
      begin: re`(?<![\w$.])(?:(import)|(export))(?:\s+(type))?(?=\s*(?:${WORD}\s*,\s*)?\{[^}]*$)`,
      beginCaptures: groups("keyword.control.import", "keyword.control.export", "keyword.control.type"),
      end: "(?=[;}])|$",
      patterns: fromCode("import-export-declaration"),
    },

    regex: {
      name: "string.regexp",
      match: `(%/)(?:(${REGEX_BODY})(/)([a-z]*)|.*)`,
      captures: groups(
        "punctuation.definition.string.begin",
        { patterns: fromCode("regexp") },
        "punctuation.definition.string.end",
        "keyword.other.flag",
      ),
    },

    "token-type": {
      begin: "(<)",
      end: `(>)|${BEFORE_UNINDENTED_RULE}`,
      captures: groups("punctuation.definition.template"),
      contentName: embedded,
      patterns: fromCode("type"),
    },

    "result-type": {
      patterns: [
        {
          match: `(->)(${TYPE})(?=${DEFINES})`,
          captures: groups(arrow, { name: embedded, patterns: fromCode("type") }),
        },
        {
          begin: "(->)",
          beginCaptures: groups(arrow),
          end: `(?=${DEFINES})|${BEFORE_UNINDENTED_RULE}`,
          contentName: embedded,
          patterns: fromCode("type"),
        },
      ],
    },
  };
}
