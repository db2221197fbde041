/**
 * The parsing machine that builds trees. Its stack and its output are immutable lists, so it goes as deep as the input
 * does, and any of its states can be kept and run again with another repair.
 */
import type { Seed } from "../core/growth.js";
import type { Memo } from "../core/memo.js";
import type { Run } from "../core/run.js";
import { ALL_IGNORED, type Failure } from "../errors/failure.js";
import { newWalk, type Walk } from "../explainer/walk.js";
import { NO_ENTRIES, type TreeEntry, type TreeSymbol } from "./subtree.js";

/** Does one step, and gives the next. The machine stops at `undefined`. */
export type Instruction = (m: Machine) => Instruction | undefined;

/** Matches with no frames, and gives the next position or a failure. It notes in `m.reach` how far it looked. */
export type Scan = (m: Machine, pos: number) => number;

/** An expression of the grammar. */
export interface Part {
  /** The instructions that match it and go on with `next`. Those that explain note what fails, and take no shortcut. */
  link(next: Instruction, explains: boolean): Instruction;
  /** As `link`, but its failure is hard. A part has this if it needs no further frame for that. */
  linkHard?: ((next: Instruction) => Instruction) | undefined;
  /** For a literal. */
  text?: string;
  /** For a plain part of a token. */
  scan?: Scan | undefined;
  /** For a token with a plain body: that body's scan. */
  scanToken?: Scan | undefined;
  /** The ASCII characters that it surely takes one at a time, and does nothing else at. */
  units?: Uint8Array | undefined;
}

export interface TreeGrammar {
  symbols: TreeSymbol[];
  /** By the name of the start rule. */
  starts: Map<string, TreeStart>;
  tokens: Part[];
  /** Where guards look past skipped text. */
  trivia?: Trivia;
  /** Not if code that steers has effects, or reads the whole input. */
  reuses: boolean;
  hasEffects: boolean;
  /** With `--max-depth`. */
  limitsDepth?: boolean;
  readState?: () => unknown;
  writeState?: (state: never) => void;
}

export interface Trivia {
  scan: Scan;
  /** As a part's, and the slots at which any more may start. */
  units: Uint8Array;
  slots: Uint8Array | undefined;
}

export interface TreeStart {
  /** The root's symbol, unless the start rule gives a node. */
  symbol: number;
  whole: Part;
  /** The first instruction, without and with `explains`. */
  linked?: Instruction[];
}

/** The labels that steering code reads, newest first. */
export interface Binding {
  variable: number;
  value: unknown;
  outer: Binding | undefined;
}

/** What a rule sets for itself and its callees. */
export interface MachineScope {
  bindings: Binding | undefined;
  level: number;
  maxLevel: number;
  margin: string;
  seeds: Seed<unknown> | undefined;
}

/** What a match passes on to the next, and backtracking takes back. */
export interface Progress {
  state: unknown;
  /** How many of the machine's changes have been taken. */
  taken: number;
}

/** `call` and `node` mark where a node starts. `rewind` goes back to its start even after a match. */
export type FrameRole = "call" | "node" | "choice" | "rewind" | "other";

/** The place in the grammar that pushes a frame. */
export class FrameSite {
  readonly role: FrameRole;
  readonly startsNode: boolean;
  /** Runs when the frame has been popped by a failure. Without a result, the failure goes on. */
  readonly onFailure: ((m: Machine, frame: StackFrame) => Instruction | undefined) | undefined;
  /** Where a call returns to. */
  next: Instruction | undefined = undefined;
  /** What follows depends on the frame's `count` and `data`. */
  hasData = false;

  constructor(role: FrameRole, onFailure?: FrameSite["onFailure"]) {
    this.role = role;
    this.startsNode = role === "call" || role === "node";
    this.onFailure = onFailure;
  }
}

export interface StackFrame {
  site: FrameSite;
  outer: StackFrame | undefined;
  pos: number;
  out: TreeEntry;
  scope: MachineScope;
  progress: Progress;
  /** How far the machine had looked, if the frame's body measures that for itself. */
  reach: number;
  epoch: number;
  count: number;
  data: unknown;
}

/** One change that a repair makes to the text: it passes over text, or supplies a symbol where `end` is `start`. */
export interface RepairChange {
  start: number;
  end: number;
  symbol: number;
  /** On a repair's first change: the text that was read to choose it. */
  read: [from: number, to: number] | undefined;
}

export interface Machine {
  run: Run<string>;
  input: string;
  grammar: TreeGrammar;
  /** For the explainer's steps, which match terminals and word failures for the machine too. */
  walk: Walk;

  pos: number;
  frame: StackFrame | undefined;
  out: TreeEntry;
  scope: MachineScope;
  progress: Progress;
  value: unknown;
  /** The end of the text that the innermost call, or run of rounds, has looked at. */
  reach: number;
  isHard: boolean;
  /** How many lookaheads are open. */
  looking: number;
  /** Where the next instruction reports its failure, if not at `pos`. */
  anchor: number;
  accepted: boolean;
  /** What the grammar's code threw. It ends the run. */
  thrown: { error: unknown; at: number } | undefined;

  /** The trivia that a guard has last looked past. */
  peeked: { from: number; to: number; reach: number; comments: TreeEntry };

  /** The end of the farthest token so far. What fails for good fails just after it. */
  frontier: number;
  /** Where skipping stopped after the frontier, and how far the tokens that failed there looked. */
  skippedTo: number;
  failedTo: number;
  /** Is told whenever the frontier moves past `watchFrom`. */
  watch: ((m: Machine, next: Instruction) => Instruction | undefined) | undefined;
  watchFrom: number;

  /** All repairs so far, in order. */
  changes: RepairChange[];
  /** Where the next of them starts. */
  changeAt: number;
  /** It reads no more, and supplies all that it needs to end the parse. */
  isEnding: boolean;
  /** Gets the symbols that it then supplies, or that it tries where `UNKNOWN_SYMBOL` is supplied. */
  wanted: number[] | undefined;
  /** Frames of an earlier epoch are from before the last repair. */
  epoch: number;
  /** How many of those have been given up since the frontier moved, and how many may be. */
  lost: number;
  mostLost: number;
  /** How many have returned since then, and the first that was one too many. */
  returned: number;
  returnedTo: StackFrame | undefined;
  deadEnds: Map<StackFrame, { text: string; skipped: number }[]>;
  /** It is trying a repair, or is finding the words for errors. Neither keeps its output. */
  isTrial: boolean;
  explains: boolean;

  store: SubtreeStore;
  /** No subtree that looked past this is reused. */
  reuseLimit: number;
  memos: (Memo | undefined)[];
  skips: Map<number, number>;
  /** The farthest positions at which the things that `ReuseTerms` tell of have happened. */
  pinnedAt: number;
  mayRecoverAt: number;
}

/** Finds the subtrees that a parse may reuse. */
export interface SubtreeStore {
  /** None starts here or later. */
  reachesTo: number;
  /** For each frame whose alternative is known to fail: how far that looks. */
  settled: Map<StackFrame, number>;
  /** Whether one of the rule or the loop starts here. */
  offers(m: Machine, key: object): boolean;
  /** Moves over a subtree that fits, if there is one. */
  reuse(m: Machine, key: object, given: unknown[] | undefined): boolean;
  /** Offers the newest entry, which is a subtree that was begun with `taken` changes, to the rest of this parse. */
  keep(m: Machine, taken: number): void;
}

/** Beyond any position. As a small integer, it keeps the registers that hold it from becoming floats. */
export const NOWHERE = 0x3fffffff;

/** After a repair, a failure gives up at most this many of the frames from before it. So each error takes bounded work. */
export const MOST_LOST = 200;

const OUTERMOST_SCOPE: MachineScope = { bindings: undefined, level: 0, maxLevel: 0, margin: "", seeds: undefined };

export function newMachine(run: Run<string>, grammar: TreeGrammar, store: SubtreeStore): Machine {
  const walk = newWalk(run, true, []);
  walk.failure = ALL_IGNORED;
  return {
    run,
    input: run.input,
    grammar,
    walk,
    pos: 0,
    frame: undefined,
    out: NO_ENTRIES,
    scope: OUTERMOST_SCOPE,
    progress: { state: grammar.readState?.(), taken: 0 },
    value: undefined,
    reach: 0,
    isHard: false,
    looking: 0,
    anchor: -1,
    accepted: false,
    thrown: undefined,
    peeked: { from: -1, to: -1, reach: 0, comments: NO_ENTRIES },
    frontier: 0,
    skippedTo: 0,
    failedTo: 0,
    watch: undefined,
    watchFrom: NOWHERE,
    changes: [],
    changeAt: NOWHERE,
    isEnding: false,
    wanted: undefined,
    epoch: 0,
    lost: 0,
    mostLost: MOST_LOST,
    returned: 0,
    returnedTo: undefined,
    deadEnds: new Map(),
    isTrial: false,
    explains: false,
    store,
    reuseLimit: NOWHERE,
    memos: [],
    skips: new Map(),
    pinnedAt: -1,
    mayRecoverAt: -1,
  };
}

export function pushFrame(m: Machine, site: FrameSite, reach = 0, count = 0, data?: unknown): void {
  const { frame: outer, pos, out, scope, progress, epoch } = m;
  m.frame = { site, outer, pos, out, scope, progress, reach, epoch, count, data };
}

export function popFrame(m: Machine): StackFrame {
  const frame = m.frame!;
  m.frame = frame.outer;
  lookTo(m, frame.reach);
  return frame;
}

export function lookTo(m: Machine, end: number): void {
  if (end > m.reach) m.reach = end;
}

/** The engine notes each new object that is stored in an old one, so a store that changes nothing is worth a test. */
export function setScope(m: Machine, scope: MachineScope): void {
  if (m.scope !== scope) m.scope = scope;
}

export function setProgress(m: Machine, progress: Progress): void {
  if (progress.taken !== m.progress.taken) m.changeAt = m.changes[progress.taken]?.start ?? NOWHERE;
  m.progress = progress;
}

/** Goes back to where the frame was pushed. */
export function returnTo(
  m: Machine,
  { pos, out, scope, progress }: Pick<StackFrame, "pos" | "out" | "scope" | "progress">,
): void {
  lookTo(m, m.pos + 1);
  m.pos = pos;
  if (m.out !== out) m.out = out;
  setScope(m, scope);
  if (progress !== m.progress) setProgress(m, progress);
}

/** A position that also grows when a symbol is supplied. */
export function placeOf({ pos, progress }: { pos: number; progress: Progress }): number {
  return pos + progress.taken;
}

export function backtrack(m: Machine): Instruction | undefined {
  lookTo(m, m.pos + 1);
  while (m.frame) {
    const { frame } = m;
    // Which other frames there are may depend on what was reused.
    if (frame.epoch < m.epoch && frame.site.role !== "other" && ++m.lost > m.mostLost) break;
    m.frame = frame.outer;
    const next = frame.site.onFailure?.(m, frame);
    lookTo(m, frame.reach);
    if (next) return next;
  }
  return undefined;
}

export function backtrackHard(m: Machine): Instruction | undefined {
  m.isHard = true;
  return backtrack(m);
}

/** The machine's registers outside any token or lookahead, and what it does next. */
export interface MachineState extends Pick<
  Machine,
  "pos" | "frame" | "out" | "scope" | "progress" | "value" | "reach" | "frontier"
> {
  next: Instruction;
  failure: Failure;
}

export function stateOfMachine(m: Machine, next: Instruction): MachineState {
  const { pos, frame, out, scope, progress, value, reach, frontier } = m;
  return { pos, frame, out, scope, progress, value, reach, frontier, next, failure: m.walk.failure };
}

/** Runs until the input is accepted, the parse fails or the watcher stops it. Returns whether it was accepted. */
export function runMachine(m: Machine, from: MachineState): boolean {
  m.pos = m.skippedTo = from.pos;
  m.frame = from.frame;
  m.out = from.out;
  m.scope = from.scope;
  m.progress = from.progress;
  m.value = from.value;
  m.reach = from.reach;
  m.frontier = from.frontier;
  m.walk.failure = from.failure;
  m.changeAt = m.isEnding ? from.pos : (m.changes[from.progress.taken]?.start ?? NOWHERE);
  m.walk.fatal = m.thrown = undefined;
  m.isHard = m.accepted = false;
  m.looking = m.lost = m.returned = m.failedTo = 0;
  m.epoch++;
  // They hold for one series of repairs.
  m.memos = [];
  for (let next: Instruction | undefined = from.next; next;) next = next(m);
  return m.accepted;
}

/** Goes on after a token that was matched or supplied. */
export function passToken(m: Machine, next: Instruction): Instruction | undefined {
  if (m.pos <= m.frontier || m.looking > 0) return next;
  moveFrontier(m, m.pos);
  return m.pos > m.watchFrom ? m.watch!(m, next) : next;
}

/** `m.reach` is that of the token alone. */
export function noteFailedToken(m: Machine, start: number): void {
  if (start >= m.frontier && m.reach > m.failedTo) m.failedTo = m.reach;
}

export function moveFrontier(m: Machine, to: number): void {
  m.frontier = m.skippedTo = to;
  m.lost = m.returned = m.failedTo = 0;
}

export function bindVariable(m: Machine, variable: number, value: unknown): void {
  const { bindings: outer, level, maxLevel, margin, seeds } = m.scope;
  m.scope = { bindings: { variable, value, outer }, level, maxLevel, margin, seeds };
}

export function boundValue({ scope }: Pick<Machine, "scope">, variable: number): unknown {
  let { bindings } = scope;
  while (bindings && bindings.variable !== variable) bindings = bindings.outer;
  return bindings?.value;
}
