import type { Node, Note, Variable } from "./nodes.js";
import { textAt, type Dialect, type Place, type SourceFile } from "./source.js";
import { renameVariables, rewriteNode } from "./traverse.js";

export interface Reuse {
  /**
   * `always` keeps every result. `adaptive` keeps the last one, and those at positions that the parse comes back to,
   * so no position is parsed more than twice. `last` keeps only the last. `explainer` is for the explainer alone.
   */
  mode: "always" | "adaptive" | "last" | "explainer";
  reason: string;
  /** Names the rule in the log, for both tiers. */
  id: number;
}

export interface Rule {
  /** Unique in the grammar. */
  name: string;
  body: Node;
  /** Labels that a template's arguments captured. */
  params: Variable[];
  /** The name in its definition; for an argument, the argument. */
  place: Place;
  origin: "rule" | "template" | "argument" | "library" | "compiler";
  /** The declared type. */
  type?: Place;
  /** Marked `#token`. Calls from other rules are already wrapped in one. */
  isToken?: true;
  /** Notes on the whole rule, innermost first. They wrap the body once its left recursion is lowered. */
  notes: Note[];
  /** Whether any caller reads its value. */
  valued: boolean;
  /** How many precedence levels it has. Calls to it then give a level. */
  levels?: number;
  /** Set if it lies on a left-recursive cycle, and so grows a seed. Variants of one rule share an id. */
  growth?: { id: number; cycle: number };
  reuse?: Reuse;
}

/** The rules through which a parser enters one start rule. */
export interface Entry {
  name: string;
  /** The start rule, then the end of the input. */
  whole: string;
  /** `{ value, start, end }` of a match anywhere. For search and streams. */
  prefix?: string;
  /** Skips what a match cannot start in. For search. */
  stride?: string;
  /** Matches if only skipped text is left. For streams. */
  rest?: string;
  /** The start rule without its code, to see that a record is whole before code with effects runs. For streams. */
  rehearsal?: string;
}

export interface Grammar {
  rules: ReadonlyMap<string, Rule>;
  /** The default first. */
  entries: Entry[];
  /** That of the root file. */
  dialect: Dialect;
  /** The `#skip` rule of each file that has one. */
  skipRules: ReadonlyMap<SourceFile, string>;
  /** `--cache`: results may be reused whatever the code does. */
  trustsReuse: boolean;
}

export function ruleNamed(grammar: Grammar, name: string): Rule {
  const rule = grammar.rules.get(name);
  if (!rule) throw new Error(`The compiler lost the rule ${name}.`);
  return rule;
}

/** The name as its author wrote it, without the marks of an instance or a variant. */
export function writtenName({ place }: Rule): string {
  return textAt(place);
}

export function withRules(grammar: Grammar, rules: Iterable<Rule>): Grammar {
  return { ...grammar, rules: new Map(Array.from(rules, (rule) => [rule.name, rule])) };
}

/** The same grammar if no rule changes. */
export function mapRules(grammar: Grammar, change: (rule: Rule) => Rule): Grammar {
  const rules = Array.from(grammar.rules.values(), change);
  return rules.every((rule) => rule === grammar.rules.get(rule.name)) ? grammar : withRules(grammar, rules);
}

export function entryRules({ entries }: Grammar): string[] {
  return entries.flatMap((entry) =>
    [entry.whole, entry.prefix, entry.stride, entry.rest, entry.rehearsal].filter((name) => name !== undefined),
  );
}

export function compilerRule(name: string, body: Node, place: Place): Rule {
  return { name, body, params: [], place, origin: "compiler", notes: [], valued: true };
}

/** A copy of the body that can stand in place of a call with these arguments. */
export function bodyFor({ body, params }: Rule, args: Variable[]): Node {
  const renamed = new Map(params.map((param, index) => [param, args[index]!]));
  const rename = (variable: Variable): Variable => {
    if (!renamed.has(variable)) renamed.set(variable, { name: variable.name, original: variable.original ?? variable });
    return renamed.get(variable)!;
  };
  return rewriteNode(body, (node) => renameVariables(node, rename));
}
