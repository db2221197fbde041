import type { Expectation } from "../runtime/errors/expectation.js";
import type { TreeSymbol } from "../runtime/tree/subtree.js";
import type { CharSet } from "./char-set.js";
import type { CodeFacts } from "./code.js";
import type { Dialect } from "./dialect.js";
import type { Decoding } from "./input.js";
import type { Ranges } from "./ranges.js";
import type { Place } from "./source.js";

/** A label, or a value that the compiler keeps. Compared by identity. */
export interface Variable {
  name: string;
  /** Of a label's name. */
  place?: Place;
  /** For a copy made by inlining: the variable whose type it has. */
  original?: Variable;
}

/** A block of the grammar's own code, as one function of the output. */
export interface Code {
  /** A `field` is the value of one field of a node, and `members` are a part of its object literal. */
  role: "action" | "predicate" | "count" | "completion" | "field" | "members";
  place: Place;
  /** In the library: the user's reference that led there. */
  use?: Place | null;
  /** The rule that holds it. */
  rule: string;
  params: Variable[];
  /** With `#pure` and `#effects` applied. */
  facts: CodeFacts;
  /** Where effects are assumed: it may change a value from before its own sequence, and backtracking does not undo that. */
  changesOuter?: boolean;
  /** For a field: where in the file each literal ends whose type is to be kept. */
  literalEnds?: number[];
  /** For a field that is written `… as Type`: that type. As the function's own, it lets the field depend on itself. */
  type?: Place;
}

/** What the three fields that every node has are called. `null` leaves one out. */
export interface NodeShape {
  type: string;
  start: string | null;
  end: string | null;
}

export const PLAIN_SHAPE: NodeShape = { type: "type", start: "start", end: "end" };

/** Where a span starts. With `recorded`, skipped text may follow the position, and the parser has noted how much. */
export interface SpanStart {
  variable: Variable;
  recorded: boolean;
}

/** What the explainer, or a syntax tree, should know about an expression. A note never changes what matches. */
export type Note =
  /** A display name. That of a library scanner also keeps its insides from completion and tracing. */
  | { type: "name"; text: string; library: boolean }
  /** `%label`, `%explain` and `%context`. */
  | { type: "label" | "explain" | "context"; text: string }
  /** The body fails as a whole, and expects this word. */
  | { type: "keyword"; text: string; ignoreCase: boolean }
  /** `%hide`, and the loop over the skip rule. Neither adds to what is expected. */
  | { type: "hide" | "skipped" }
  /** A scanner tries the body at each character, so only a hard failure of it counts. */
  | { type: "attempt" }
  /** A predicate inside may reject the match with a message, which belongs at the match's start. */
  | { type: "judge" }
  /** The body's failures belong after what the rule `skip` would skip. */
  | { type: "after"; skip: string }
  /** The body's failures belong at the start of the left operand. */
  | { type: "operand" }
  /** For traces and coverage: a rule's name, or a key for an alternative. */
  | { type: "rule" | "alternative"; text: string }
  /** In skipped text, the body's match is a comment. */
  | { type: "comment" }
  /** For trees: the body is a token, until `leaf` says of what type. */
  | { type: "token" }
  | { type: "leaf"; symbol: TreeSymbol }
  /** For trees: the body's match is a node or, with `isWhole`, all that its rule has matched by then is. */
  | { type: "node"; symbol: TreeSymbol; isWhole: boolean }
  /** A rule's `#complete`. */
  | { type: "completion"; code: Code };

export interface LineRecovery {
  /** The line has not been found to belong to the block. */
  isStray: boolean;
  /** A regular expression for the text that may follow the block, if any may. Such text is left to what follows. */
  follower: string | null;
}

export type Level = "left" | "right" | "none" | "atom";

export type Primitive = string | number | bigint | boolean | null | undefined;

export type Count = number | Variable;

/** These read the input, or fail, and have no children. As text, a byte is the character with its code. */
interface Terminals {
  /** Matches the text, which is not empty, and gives it. */
  literal: { text: string };
  /** Matches the text in any case, by the dialect's rules of case, and gives what it matched. */
  caseless: { text: string; dialect: Dialect };
  /** Matches one character of the set, and gives it. `expectation` is the class as written, if it was written. */
  class: { set: CharSet; expectation: Expectation | null };
  /** Matches a regular expression at the position, and gives what it matched. */
  regex: { source: string; flags: string };
  /** Matches at the end of the input. */
  end: unknown;
  /** Matches that many bytes. It stands only where its value is not read. */
  take: { count: Count };
  /** Matches the text of a label's value again, and gives it. */
  same: { variable: Variable };
  /** Fails; with a message, hard. `invalid` stands where an error in the grammar has been reported. */
  fail: { message: string | null; invalid?: true };
  /** Matches nothing if the code gives a truthy value or, with `negative`, a falsy one. Otherwise it fails. */
  predicate: { code: Code; args: Variable[]; negative: boolean };
  /** Moves to where the code before it left `peg$currPos`. */
  jump: unknown;
  /** Matches the indentation of the innermost `margin`, exactly. */
  aligned: unknown;
  /** Matches up to the text, or to the end of the input, and gives what it matched. */
  until: { text: string };
  /** Matches the longest of many texts, and gives it. */
  words: { texts: string[] };
}

/** These give a value, consume nothing and cannot fail. */
interface Producers {
  /** Gives the value. */
  constant: { value: Primitive };
  /** Gives the present offset. */
  position: unknown;
  /** Gives the variable's value. */
  get: { variable: Variable };
  /** Gives the text from `from` to here, or what `as` makes of that. */
  slice: { from: SpanStart; as?: Decoding | undefined };
  /** Gives what the code returns. `from` is there if the code asks where its match is. */
  action: { code: Code; args: Variable[]; from: SpanStart | null };
  /** Gives `{ type: name, ...fields, start, end }`, without `type` if there is no name. An argument without a field is spread. */
  build: { name: string | null; shape: NodeShape; fields: (string | null)[]; args: Variable[]; from: SpanStart | null };
}

/** These match their body once, where they start, and give its value. */
interface Wrappers<S extends Stage> {
  /** Keeps the value in the variable, for the later items of its sequence. */
  bind: { body: Node<S>; variable: Variable };
  /** Makes the body's failure hard. A message replaces what was expected. */
  commit: { body: Node<S>; message: string | null };
  /** Makes the body's hard failure an ordinary one. */
  try: { body: Node<S> };
  /**
   * An operator in a `fold`, for precedence climbing. It fails unless `level` lies between the level of the rule's call
   * and the fold's highest level; a prefix has no level. After a match, `maxLevel` is the fold's highest level.
   */
  operator: { body: Node<S>; level: number | null; maxLevel: number };
  /** Sets the indentation for its body: to none or, with `deeper`, to this line's, which must be deeper. */
  margin: { body: Node<S>; deeper: boolean };
  /** The body sees only that many bytes, and must consume them all. */
  within: { body: Node<S>; count: Count };
  /** Tells the explainer something about the body. */
  note: { body: Node<S>; note: Note };
  /** Adds a context or a reason to an error that code in the body raises. The explainer never sees such an error. */
  annotate: { body: Node<S>; as: "context" | "explain"; text: string };
  /** Nothing is skipped inside the body, nor before it unless `skipsFirst`. */
  token: { body: Node<S>; skipsFirst: boolean };
  /** An alternative that starts a level of precedence. */
  level: { body: Node<S>; marker: Level };
  /** Counts how often a rule is entered within itself, and ends the parse past `--max-depth`. */
  depth: { body: Node<S>; counter: number };
  /** Turns on the `precheck` of the same site, once the body has read input and then failed. */
  enablePrecheck: { body: Node<S>; site: number };
}

interface Combinators<S extends Stage> {
  /** Matches a rule. `level` is the loosest operator that a rule with levels may take. */
  call: { rule: string; args: Variable[]; level: number | null };
  /** Matches the items in order. Gives the value of the item at `keep`, or an array of those at `keep`. */
  sequence: { items: Node<S>[]; keep: number | number[] };
  /** Matches the first item that matches, and gives its value. `optional` marks one that was written `e?`. */
  choice: { items: Node<S>[]; optional?: true };
  /** Matches the item whose set holds the next code unit. The sets are disjoint; if none holds it, this fails. */
  dispatch: { items: Node<S>[]; sets: Ranges[] };
  /** Tries all items, and keeps the first of those that get farthest. */
  longest: { items: Node<S>[] };
  /** Matches the items in any order, each as often as its count allows. Gives their values in the written order. */
  anyOrder: { items: Node<S>[]; counts: { min: number; max: number | null; list: boolean }[] };
  /**
   * Matches the body as often as it can. Gives the array of its values or, if `joined`, something with the same
   * `join("")`. With `mustFit`, it fails at once unless `min` is a length that the bytes left can hold.
   */
  repeat: { body: Node<S>; min: Count; max: Count | null; delimiter: Node<S> | null; joined?: true; mustFit?: true };
  /** Repeats the body, then goes back to the last place where `end` would match. Gives the values up to there. */
  greedy: { body: Node<S>; end: Node<S> };
  /** Matches `seed step*`, where each step gets the value so far as `left`, and gives the last value. */
  fold: { seed: Node<S>; step: Node<S>; left: Variable };
  /**
   * Matches up to the `close` that has no `open`, stepping over `ignore` and else over `any`.
   * With a `memo`, it remembers where it ended, for later runs that come by the same way.
   */
  nest: { ignore: Node<S>; close: Node<S>; open: Node<S>; any: Node<S>; memo?: number };
  /** Matches the body, and gives the text that it matched, or what `as` makes of that. */
  text: { body: Node<S>; as?: Decoding | undefined };
  /** Matches the body, which gives a string, and gives an object whose `join` returns that. */
  joinable: { body: Node<S> };
  /**
   * Matches nothing if the body matches or, with `negative`, fails. With `behind`, the body starts one character back.
   * With `reported`, an error says what the body expected.
   */
  lookahead: { body: Node<S>; negative: boolean; behind: boolean; reported?: true };
  /**
   * If the body fails, records the error, goes on after the next `sync`, and gives an `Error` node. Without a `sync`, it
   * does so only for a failure at the first token, and stays where it is. With `line`, it is the item of a block, and
   * goes on at the end of a line. Inserting skips fills in the rest: with `passesTrivia`, the search for `sync` steps
   * over what `skip` matches. `site` numbers the node.
   */
  recover: {
    body: Node<S>;
    sync: Node<S> | null;
    line?: LineRecovery;
    /** Without a `sync`: the body is a single token, and fails nowhere but at its start. */
    isToken?: boolean;
    shape: NodeShape;
    skip: Node<S> | null;
    passesTrivia: boolean;
    site: number;
  };
  /** Matches the body with another skip rule. */
  skipping: { skip: Node<S>; body: Node<S> };
  /**
   * Skips, then matches the body. If that consumes nothing, the skipped text is given back.
   * With `record`, it notes where the skipped text ends, for a span that starts before it.
   */
  skipThen: { skip: Node<S>; body: Node<S>; record: boolean };
  /** A test that fails only where what follows it would. It is left out until an `enablePrecheck` turns it on. */
  precheck: { body: Node<S>; site: number };
}

interface Fields<S extends Stage> extends Terminals, Producers, Wrappers<S>, Combinators<S> {}

export type Kind = keyof Fields<Stage>;
export type TerminalKind = keyof Terminals;
export type ProducerKind = keyof Producers;
export type WrapperKind = keyof Wrappers<Stage>;

/** The kinds that not every stage has. */
interface StageKinds {
  /** Templates are expanded, but skipping is still implicit. */
  surface: "caseless" | "note" | "token" | "skipping" | "level";
  /** All that a parse does is spelled out. The explainer walks this. */
  core: "caseless" | "note" | "skipThen" | "depth" | "precheck" | "enablePrecheck";
  /** Without what only the explainer needs. The optimizer works on this, and the fast path is written from it. */
  optimized:
    "annotate" | "skipThen" | "depth" | "precheck" | "enablePrecheck" | "until" | "words" | "joinable" | "dispatch";
}

export type Stage = keyof StageKinds;

type CommonKind = Exclude<Kind, StageKinds[Stage]>;

/** The kinds that two stages both have. */
export type SharedKind<A extends Stage, B extends Stage> = CommonKind | (StageKinds[A] & StageKinds[B]);

export type NodeOf<K extends Kind, S extends Stage = Stage> = {
  [Each in K]: { kind: Each; place?: Place } & Fields<S>[Each];
}[K];

interface StageNodes<S extends Stage> {
  surface: NodeOf<StageKinds["surface"], S>;
  core: NodeOf<StageKinds["core"], S>;
  optimized: NodeOf<StageKinds["optimized"], S>;
}

/** An expression of a stage. Plain `Node` is of any stage, and `Node<never>` fits into every one. */
export type Node<S extends Stage = Stage> = NodeOf<CommonKind, S> | StageNodes<S>[S];

export type SurfaceNode = Node<"surface">;
export type CoreNode = Node<"core">;
export type OptimizedNode = Node<"optimized">;
