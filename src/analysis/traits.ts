import type { Code, Node, NodeOf } from "../ir/nodes.js";
import { unreachable } from "../ir/unreachable.js";

/** What an expression may do anywhere within it, as bits. Each but the last two errs towards being set. */
export const Act = {
  /** Fails hard. */
  hard: 1 << 0,
  /** Runs code that must run exactly as plain backtracking runs it. */
  effects: 1 << 1,
  /** Ends the parse: `error()`, `expected()`, `throw`, the depth limit. */
  raises: 1 << 2,
  /** Writes to the log that the explainer replays. */
  logs: 1 << 3,
  readsState: 1 << 4,
  writesState: 1 << 5,
  recovers: 1 << 6,
  /** Reads or sets the indentation. */
  indents: 1 << 7,
  /** Runs code that may change a value it was given. */
  mutates: 1 << 8,
  /** Reaches a recursive or very costly rule: one of the call graph's `memoCandidates`. */
  heavy: 1 << 9,
  /** Runs any of the grammar's code. */
  runsCode: 1 << 10,
  /** Holds a loop. */
  loops: 1 << 11,
  /** Runs code that may change a value that outlives a failure. Unlike an effect, that stays within the rule. */
  changesOuter: 1 << 12,
  /** Runs code that plainly writes outside the parse, and yet does not count as having effects. */
  hidesEffects: 1 << 13,
  /** Runs code that plainly puts a new object into the state. */
  renewsState: 1 << 14,
} as const;

/** An attempt that does one of these cannot be left out, even if it fails. */
export const OBSERVABLE = Act.effects | Act.raises | Act.logs | Act.changesOuter;

/** What backtracking must undo. */
export const UNDOABLE = Act.writesState | Act.recovers;

function codeTraits({ facts, changesOuter }: Code): number {
  return (
    Act.runsCode |
    (facts.effects ? Act.effects : 0) |
    (facts.raises ? Act.raises : 0) |
    (changesOuter ? Act.changesOuter : 0) |
    (facts.mayMutate ? Act.mutates : 0) |
    (facts.hiddenWrite === null ? 0 : Act.hidesEffects) |
    (facts.renewsState ? Act.renewsState : 0) |
    (facts.builtins.has("state") ? Act.readsState : 0) |
    (facts.builtins.has("setState") ? Act.readsState | Act.writesState : 0)
  );
}

/** What a node does by itself, apart from its children, its callee and failing hard. */
export function ownTraits(node: Node): number {
  switch (node.kind) {
    case "action":
      return codeTraits(node.code);
    case "predicate":
      return codeTraits(node.code) | Act.logs;
    case "repeat":
      return Act.loops | (hasComputedCount(node) ? Act.logs : 0);
    case "take":
    case "within":
      return typeof node.count === "number" ? 0 : Act.logs;
    case "same":
    case "jump":
      return Act.logs;
    case "recover":
      return Act.logs | Act.recovers | (node.line ? Act.indents : 0);
    case "margin":
    case "aligned":
      return Act.logs | Act.indents;
    case "depth":
      return Act.raises;
    case "fold":
    case "greedy":
    case "anyOrder":
    case "nest":
    case "until":
    case "regex":
      return Act.loops;
    case "literal":
    case "caseless":
    case "class":
    case "end":
    case "fail":
    case "words":
    case "constant":
    case "position":
    case "get":
    case "slice":
    case "build":
    case "bind":
    case "commit":
    case "try":
    case "operator":
    case "note":
    case "annotate":
    case "token":
    case "level":
    case "enablePrecheck":
    case "call":
    case "sequence":
    case "choice":
    case "dispatch":
    case "longest":
    case "text":
    case "joinable":
    case "lookahead":
    case "skipping":
    case "skipThen":
    case "precheck":
      return 0;
    default:
      return unreachable(node);
  }
}

export function hasComputedCount({ min, max }: NodeOf<"repeat">): boolean {
  return typeof min !== "number" || (max !== null && typeof max !== "number");
}
