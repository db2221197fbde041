import type { Dialect } from "./dialect.js";
import type { Input } from "./input.js";
import type { Node, Note, Stage, Variable } from "./nodes.js";
import { textAt, type Place, type SourceFile, type Span } from "./source.js";
import { descendants, rewriteNode } from "./traverse.js";
import { renameVariables } from "./variables.js";

/** How a rule is memoized. */
export interface MemoPlan {
  /**
   * `always` keeps every result. `recent` keeps each for a while, and a long one for good if the parse comes back a
   * long way. `adaptive` is the same, but of short results keeps only the last until the parse comes back at all.
   * `last` counts only on the last. `explainer` is for the explainer alone.
   */
  mode: "always" | "recent" | "adaptive" | "last" | "explainer";
  reason: string;
  /** Names the rule in the log, for both tiers. */
  id: number;
}

export interface Rule<S extends Stage = Stage> {
  /** Unique in the grammar. It is only for people to read: the fields below say what the rule is. */
  name: string;
  /** The name without the marks of an instance or a variant: `List` for `List<A>[match]`, `%int` for the library's. */
  baseName: string;
  body: Node<S>;
  /** Labels that a template's arguments captured. */
  params: Variable[];
  /** The name in its definition; for an argument, the argument. */
  place: Place;
  /** The file whose `#skip` rule is its own. Of files that extend each other, that is the last. */
  home: SourceFile;
  /** The whole definition, if it has one. */
  definition?: RuleText;
  /** `skip` is the loop over a skip rule. `compiler` is any other rule that nobody wrote. */
  origin: "rule" | "template" | "argument" | "library" | "skip" | "compiler";
  /** The declared type. */
  type?: Place;
  /** Marked `#token`. Calls from other rules are already wrapped in one. */
  isToken?: true;
  /** From `#highlight`. */
  highlight?: string;
  /** For trees: this variant is called outside tokens. */
  inTree?: true;
  /** Notes on the whole rule, innermost first. They wrap the body once its left recursion is lowered. */
  notes: Note[];
  /** Whether any caller reads its value. */
  valued: boolean;
  /** For a variant that makes no value: the rule that does. */
  valuedRule?: string;
  /** How many precedence levels it has. Calls to it then give a level. */
  levels?: number;
  /** Set if it lies on a left-recursive cycle, and so grows a seed. Variants of one rule share an id. */
  growth?: { id: number; cycle: number };
  memo?: MemoPlan;
}

/** A stretch of a grammar, and the blocks of code in it. */
export interface RuleText extends Place {
  blocks: readonly Span[];
}

/** The rules through which a parser enters one start rule. */
export interface Entry {
  name: string;
  /** The start rule, then the end of the input. */
  whole: string;
  /** `{ value, start, end }` of a match anywhere. For search and streams. */
  prefix?: string;
  /** Skips the trivia in which no match can start. For search. */
  skip?: string;
  /** Matches if only skipped text is left. For streams. */
  rest?: string;
  /** The start rule without its code, to see that a record is whole before code with effects runs. For streams. */
  dryRun?: string;
  /** As `whole`, with only the code that steers. For the errors of a tree. */
  check?: string;
}

export interface Grammar<S extends Stage = Stage> {
  rules: ReadonlyMap<string, Rule<S>>;
  /** The default first. */
  entries: Entry[];
  /** That of the root file. */
  dialect: Dialect;
  input: Input;
  /** The `#skip` rule of each home that has one. */
  skipRules: ReadonlyMap<SourceFile, string>;
  /** `--cache`: results may be memoized whatever the code does. */
  trustsReuse: boolean;
  /**
   * For streams: an attempt that reads on is made even if it must fail. The parser then waits for all the text on which
   * an error's message depends.
   */
  readsAll?: true;
}

export function ruleNamed<S extends Stage>(grammar: Grammar<S>, name: string): Rule<S> {
  const rule = grammar.rules.get(name);
  if (!rule) throw new Error(`The compiler lost the rule ${name}.`);
  return rule;
}

/** Whether its author can give it attributes and a type. */
export function isWritten({ origin }: Rule): boolean {
  return origin === "rule" || origin === "template";
}

/** What to call it in a message: the text at its place. */
export function writtenName({ place }: Rule): string {
  return textAt(place);
}

export function withRules<S extends Stage>(grammar: Grammar, rules: Iterable<Rule<S>>): Grammar<S> {
  return { ...grammar, rules: new Map(Array.from(rules, (rule) => [rule.name, rule])) };
}

/** The same grammar if no rule changes. */
export function mapRules<S extends Stage>(grammar: Grammar<S>, change: (rule: Rule<S>) => Rule<S>): Grammar<S> {
  const rules = Array.from(grammar.rules.values(), change);
  return rules.every((rule) => rule === grammar.rules.get(rule.name)) ? grammar : withRules(grammar, rules);
}

/** Rewrites every rule from the leaves up. */
export function rewrite<S extends Stage>(
  grammar: Grammar<S>,
  change: (node: Node<S>, used: boolean, rule: Rule<S>) => Node<S>,
): Grammar<S> {
  return mapRules(grammar, (rule) => {
    const body = rewriteNode(rule.body, (node, used) => change(node, used, rule), rule.valued);
    return body === rule.body ? rule : { ...rule, body };
  });
}

/** Whether the parser notices code that changes a memoized value, and parses again. */
export function guardsMemos({ dialect, trustsReuse }: Grammar): boolean {
  return dialect.assumesEffects && !trustsReuse;
}

/** Whether a change to a value invalidates such a memo. `#memo` and left recursion give up that promise. */
export function isGuarded(mode: MemoPlan["mode"]): boolean {
  return mode !== "always" && mode !== "recent";
}

/** Whether it has `%within`. What matches at a position then also depends on where the visible input ends. */
export function hasParts({ rules, input }: Grammar): boolean {
  const holdsPart = ({ body }: Rule): boolean => descendants(body).some(({ kind }) => kind === "within");
  return input.kind === "bytes" && [...rules.values()].some(holdsPart);
}

export function entryRules({ entries }: Grammar): string[] {
  return entries.flatMap((entry) =>
    [entry.whole, entry.prefix, entry.skip, entry.rest, entry.dryRun, entry.check].filter((name) => name !== undefined),
  );
}

export function compilerRule<S extends Stage>(baseName: string, marks: string, body: Node<S>, place: Place): Rule<S> {
  const name = baseName + marks;
  return { name, baseName, body, params: [], place, home: place.file, origin: "compiler", notes: [], valued: true };
}

/** A copy of the body that can stand in place of a call with these arguments. */
export function bodyFor<S extends Stage>({ body, params }: Rule<S>, args: Variable[]): Node<S> {
  const renamed = new Map(params.map((param, index) => [param, args[index]!]));
  const rename = (variable: Variable): Variable => {
    if (!renamed.has(variable)) renamed.set(variable, { name: variable.name, original: variable.original ?? variable });
    return renamed.get(variable)!;
  };
  return rewriteNode(body, (node) => renameVariables(node, rename));
}
