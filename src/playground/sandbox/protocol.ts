/** What passes between the page and the sandbox. The grammar's code can forge any reply, so each has a check. */
import type { InputKind } from "../../ir/input.js";
import { isCount, isFlag, list, oneOf, orNull, record, text, type Check, type Checked } from "../checks.js";

/** A parser's module, as the parameters and the body of a function. */
export interface Script {
  text: string;
  parameters: string[];
  /** The rule to start from, if not the default. */
  start: string | null;
  kind: InputKind;
}

export const LIMITS = {
  /** Characters of a value or a trace. */
  text: 500_000,
  nodes: 50_000,
  highlights: 50_000,
  errors: 100,
  frames: 20,
  /** Characters of a message, and of a node's type. */
  message: 2000,
  name: 100,
  /** Characters of a whole reply. */
  reply: 16_000_000,
};

const SPAN = { start: isCount, end: isCount };
const isNothing = oneOf([null]);
const isErrors = list(record({ ...SPAN, message: text(LIMITS.message) }), LIMITS.errors);
const isExcerpt = record({ text: text(LIMITS.text), isCut: isFlag });
const isFrame = record({ line: isCount, column: isCount });
const isRow = record({
  ...SPAN,
  depth: isCount,
  kind: oneOf(["rule", "token", "comment", "missing", "error"]),
  type: text(LIMITS.name),
});

/** The steps of a run, in their order, with the check of what each gives. */
const RESULTS = {
  compile: isNothing,
  load: isNothing,
  parse: record({ value: orNull(isExcerpt), errors: isErrors }),
  highlight: record({
    highlights: list(record({ ...SPAN, type: text(LIMITS.name) }), LIMITS.highlights),
    errors: isErrors,
  }),
  tree: record({ rows: list(isRow, LIMITS.nodes), isCut: isFlag }),
  trace: isExcerpt,
};

const isThrown = record({ thrown: text(LIMITS.message), frames: list(isFrame, LIMITS.frames) });

export type Step = keyof typeof RESULTS;
export type Result<Name extends Step> = Checked<(typeof RESULTS)[Name]>;
export type Reply<Name extends Step> = { result: Result<Name> } | Thrown;
export type Thrown = Checked<typeof isThrown>;

/** The start of a text. */
export type Excerpt = Checked<typeof isExcerpt>;

/** A place in the script's text, from a stack trace. Both count from 1. */
export type Frame = Checked<typeof isFrame>;

/** A node of the syntax tree. The rows below it that are deeper are its descendants. */
export type Row = Checked<typeof isRow>;

/** A reply travels as JSON, whose size is known before it is read. Gives `undefined` for one that is malformed. */
export function readReply<Name extends Step>(step: Name, data: unknown): Reply<Name> | undefined {
  if (!text(LIMITS.reply)(data)) return undefined;
  let reply: unknown;
  try {
    reply = JSON.parse(data);
  } catch {
    return undefined;
  }
  if (isThrown(reply)) return { thrown: reply.thrown, frames: reply.frames };
  return record({ result: RESULTS[step] as Check<Result<Name>> })(reply) ? { result: reply.result } : undefined;
}

export function noModules(specifier: string): string {
  return `Cannot import ${JSON.stringify(specifier)}: code in the playground has no modules. Copy what it needs into the grammar.`;
}
