import type { Expectation } from "../runtime/errors/expectation.js";
import type { CharSet } from "./char-set.js";
import type { CodeFacts } from "./code.js";
import type { Ranges } from "./ranges.js";
import type { Dialect, Place } from "./source.js";

/** A label, or a value that the compiler keeps. Compared by identity. */
export interface Variable {
  name: string;
  /** For a copy made by inlining: the variable whose type it has. */
  original?: Variable;
}

/** A block of the grammar's own code, as one function of the output. */
export interface Code {
  role: "action" | "predicate" | "count" | "completion";
  place: Place;
  /** In the library: the user's reference that led there. */
  use?: Place | null;
  /** The rule that holds it. */
  rule: string;
  params: Variable[];
  /** With `#pure` and `#effects` applied. */
  facts: CodeFacts;
  /** In a Peggy file: it may change a value from before its own sequence, and backtracking does not undo that. */
  changesOuter?: boolean;
}

/** Where a span starts. With `recorded`, skipped text may follow the position, and the parser has noted how much. */
export interface SpanStart {
  variable: Variable;
  recorded: boolean;
}

/** What the explainer should know about an expression. A note never changes what matches. */
export type Note =
  /** A display name. That of a library scanner also keeps its insides from completion and tracing. */
  | { type: "name"; text: string; library: boolean }
  | { type: "label" | "explain" | "context"; text: string }
  | { type: "keyword"; text: string; ignoreCase: boolean }
  | { type: "hide" | "skipped" }
  /** A scanner tries the body at each character, so only a hard failure of it counts. */
  | { type: "attempt" }
  /** A predicate inside may reject the match with a message, which belongs at the match's start. */
  | { type: "judge" }
  /** The body's failures belong after what this rule skips, or at the start of the left operand. */
  | { type: "after"; skip: string }
  | { type: "operand" }
  | { type: "rule" | "alternative"; text: string }
  | { type: "completion"; code: Code };

export type Level = "left" | "right" | "none" | "atom";

export type Primitive = string | number | bigint | boolean | null | undefined;

type Count = number | Variable;

type Terminal =
  /** `ignoreCase` names the dialect whose rules of case apply. */
  | { kind: "literal"; text: string; ignoreCase: Dialect | false }
  /** `expectation` is the class as it was written; one that the compiler made has none. */
  | { kind: "class"; set: CharSet; expectation: Expectation | null }
  | { kind: "regex"; source: string; flags: string }
  | { kind: "end" }
  | { kind: "same"; variable: Variable }
  /** With a message, it fails hard. */
  | { kind: "fail"; message: string | null };

/** These consume nothing and cannot fail. */
type Producer =
  | { kind: "constant"; value: Primitive }
  | { kind: "position" }
  | { kind: "get"; variable: Variable }
  | { kind: "slice"; from: SpanStart }
  | { kind: "action"; code: Code; args: Variable[]; from: SpanStart | null }
  /** `{ type: name, ...fields, start, end }`, without `type` if there is no name. */
  | { kind: "build"; name: string | null; fields: string[]; args: Variable[]; from: SpanStart };

type Combinator =
  /** Its value is the item at `keep`, or an array of those at `keep`. A binding is seen by the items after it. */
  | { kind: "sequence"; items: Node[]; keep: number | number[] }
  /** `optional` marks one that was written `e?`. */
  | { kind: "choice"; items: Node[]; optional?: true }
  /** If `joined`, its value is not the array, but what `join("")` makes of that. */
  | { kind: "repeat"; body: Node; min: Count; max: Count | null; delimiter: Node | null; joined?: true }
  | { kind: "bind"; variable: Variable; body: Node }
  | { kind: "text"; body: Node }
  /** With `behind`, the body starts one character back. With `audible`, errors say what it expected. */
  | { kind: "lookahead"; body: Node; negative: boolean; behind: boolean; audible?: true }
  | { kind: "predicate"; code: Code; args: Variable[]; negative: boolean }
  /** Moves to where the code before it left `peg$currPos`. */
  | { kind: "jump" }
  /** `level` is the loosest operator that a rule with levels may take. */
  | { kind: "call"; rule: string; args: Variable[]; level: number | null }
  /** `seed step*`, where each step gets the value so far as `left`. */
  | { kind: "fold"; seed: Node; step: Node; left: Variable }
  /** In a fold: allowed if `level` lies between the call's level and the ceiling; then it sets a new ceiling. */
  | { kind: "operator"; body: Node; level: number | null; ceiling: number }
  /** Skips, then matches; if the body consumes nothing, the skipped text is given back. */
  | { kind: "padded"; skip: Node; body: Node; record: boolean }
  /** The body's failure is hard. */
  | { kind: "commit"; body: Node; message: string | null }
  | { kind: "try"; body: Node }
  /** With `stride`, the search for `sync` steps over skipped text. `site` tells the explainer which body to walk. */
  | { kind: "recover"; body: Node; sync: Node; skip: Node | null; stride: boolean; site: number }
  | { kind: "note"; body: Node; note: Note }
  /** Counts how often a rule is entered within itself, for `--max-depth`. */
  | { kind: "depth"; body: Node; counter: number };

/** What the library needs and the language cannot say. */
type LibraryForm =
  | { kind: "longest"; items: Node[] }
  | { kind: "greedy"; body: Node; end: Node }
  | { kind: "anyOrder"; items: Node[]; counts: { min: number; max: number | null; list: boolean }[] }
  /** Up to the `close` that has no `open`, stepping over `ignore`. With a `trail`, it remembers where it ends. */
  | { kind: "nest"; ignore: Node; close: Node; open: Node; any: Node; trail?: number }
  /** If the body fails past its first unit, the site is alarmed for the rest of the parse. */
  | { kind: "alarm"; body: Node; site: number }
  /** Its body is a check that only saves time, and is left out until the site is alarmed. */
  | { kind: "ifAlarmed"; body: Node; site: number }
  /** Sets the indentation for its body: to none, or to this line's, which must be deeper. */
  | { kind: "margin"; body: Node; deeper: boolean }
  | { kind: "aligned" };

/** Gone after lowering. */
type Surface =
  /** A `standing` token does not skip first. */
  | { kind: "token"; body: Node; standing: boolean }
  | { kind: "skipping"; body: Node; skip: Node }
  | { kind: "level"; body: Node; marker: Level };

/** Made by the optimizer. */
type Fused =
  /** Up to the text, or to the end of the input. */
  | { kind: "until"; text: string }
  /** The longest of many texts. */
  | { kind: "words"; texts: string[] }
  /** Stands in for an array of which code only asks `join("")`. The body's value is the answer. */
  | { kind: "joinable"; body: Node }
  /** The item whose set holds the next code unit. The sets are disjoint; if none holds it, this fails. */
  | { kind: "dispatch"; items: Node[]; sets: Ranges[] };

export type Node = (Terminal | Producer | Combinator | LibraryForm | Surface | Fused) & { place?: Place };

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;
