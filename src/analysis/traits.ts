import type { Code, Node } from "../ir/nodes.js";

/** What an expression may do anywhere within it, as bits. Each errs towards being set. */
export const Trait = {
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
  /** Reaches a recursive or very costly rule. */
  heavy: 1 << 9,
  /** Runs any of the grammar's code. */
  runsCode: 1 << 10,
  /** Holds a loop. */
  loops: 1 << 11,
  /** Runs code that may change a value that outlives a failure. Unlike an effect, that stays within the rule. */
  changesOuter: 1 << 12,
} as const;

/** An attempt that does one of these cannot be left out, even if it fails. */
export const OBSERVABLE = Trait.effects | Trait.raises | Trait.logs | Trait.changesOuter;

/** What backtracking must undo. */
export const UNDOABLE = Trait.writesState | Trait.recovers;

function codeTraits({ facts, changesOuter }: Code): number {
  return (
    Trait.runsCode |
    (facts.effects ? Trait.effects : 0) |
    (facts.raises ? Trait.raises : 0) |
    (changesOuter ? Trait.changesOuter : 0) |
    (facts.mayMutate ? Trait.mutates : 0) |
    (facts.builtins.has("state") ? Trait.readsState : 0) |
    (facts.builtins.has("setState") ? Trait.readsState | Trait.writesState : 0)
  );
}

/** What a node does by itself, apart from its children, its callee and failing hard. */
export function ownTraits(node: Node): number {
  switch (node.kind) {
    case "action":
      return codeTraits(node.code);
    case "predicate":
      return codeTraits(node.code) | Trait.logs;
    case "repeat":
      return Trait.loops | (hasComputedCount(node) ? Trait.logs : 0);
    case "same":
    case "jump":
      return Trait.logs;
    case "recover":
      return Trait.logs | Trait.recovers;
    case "margin":
    case "aligned":
      return Trait.logs | Trait.indents;
    case "depth":
      return Trait.raises;
    case "fold":
    case "greedy":
    case "anyOrder":
    case "nest":
    case "until":
    case "regex":
      return Trait.loops;
    default:
      return 0;
  }
}

export function hasComputedCount({ min, max }: Extract<Node, { kind: "repeat" }>): boolean {
  return typeof min !== "number" || (max !== null && typeof max !== "number");
}
