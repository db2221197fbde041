/** Names, and the places where a name starts a rule. */
import { anyOf, re } from "./rule.js";

export const UNICODE_ESCAPE = re`\\u(?:\h{4}|\{\h+\})`;
const NAME_PART = re`[\p{ID_Continue}$\x{200c}\x{200d}]`;

export const NAME = re`(?:[\p{ID_Start}_]|${UNICODE_ESCAPE})(?:${NAME_PART}|${UNICODE_ESCAPE})*+`;
export const NAME_END = `(?!${NAME_PART})`;
export const QUOTED = anyOf(re`"(?:\\.|[^"\\\n])*+"`, re`'(?:\\.|[^'\\\n])*+'`);
export const BLOCK_COMMENT = re`(?>/\*.*?\*/)`;

/** What may stand between two tokens of one line. */
export const GAP = re`(?:\s|${BLOCK_COMMENT})*+`;

export const LEVEL = `#(?:left|right|none|atom)${NAME_END}`;
export const DEFINES = "=(?!>)";

const HEAD = re`${NAME}${GAP}(?:<[^<>"'\[]*+>${GAP})?(?:${QUOTED}${GAP})?`;

export const HEAD_WITH_SIGN = `(?<!${NAME_PART})${HEAD}(?:${DEFINES}|->)`;

// A pattern sees one line. So where the "=" may be on the next, a name is taken for a head if it is not indented.
const HEAD_ALONE = re`^${HEAD}(?://|$)`;

export const BEFORE_RULE = `(?=${anyOf(`(?!${LEVEL})#`, HEAD_WITH_SIGN, HEAD_ALONE, DEFINES, "->")})`;

/** Before a line that is far more likely to start a rule than to be code. It ends what was left unclosed. */
export const BEFORE_UNINDENTED_RULE = `^(?=${anyOf(
  "#[a-z]",
  re`(?=\p{Lu})(?:${HEAD_WITH_SIGN}|${HEAD_ALONE})`,
  re`${NAME}\s*(?:->|${QUOTED}\s*=)`,
)})`;
