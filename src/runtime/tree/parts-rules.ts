/** Calls of rules, with memoization, left recursion and the reuse of subtrees. */
import { findSeed, isGrowing, plantSeed, type Seed } from "../core/growth.js";
import { newMemo, recallResult, rememberResult } from "../core/memo.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { NO_FAILURE, type Failure } from "../errors/failure.js";
import { keepFailure } from "../explainer/walk.js";
import { passDropped, takeSupplied } from "./changes.js";
import { isDeadEnd } from "./dead-ends.js";
import { linkPart } from "./linking.js";
import {
  backtrack,
  backtrackHard,
  boundValue,
  FrameSite,
  lookTo,
  NOWHERE,
  placeOf,
  popFrame,
  pushFrame,
  returnTo,
  setProgress,
  setScope,
  type Instruction,
  type Machine,
  type MachineScope,
  type Part,
  type Progress,
  type StackFrame,
} from "./machine.js";
import { givenTo, packCall, isLong, type ReuseInputs } from "./reuse.js";
import { rebaseEntries, type TreeEntry } from "./subtree.js";

export interface RulePlan {
  /** For a rule that can be supplied as a whole. */
  symbol?: number;
  /** Nothing is supplied for it when the machine ends a parse. */
  isLeftOut?: boolean;
  params?: number[];
  hasLevels?: boolean;
  /** All that its result depends on, besides the text. */
  inputs?: ReuseInputs;
  /** It stands outside tokens, and so a long match of it is packed. */
  isPacked?: boolean;
  isValued?: boolean;
  /** The number of its memo. */
  memo?: number;
  growth?: [id: number, cycle: number];
}

/** As a part, a rule is a call of it. */
export interface TreeRule extends Part {
  call(level: number, args?: number[]): Part;
}

/** How a rule ended. */
interface RuleResult {
  end: number;
  before: TreeEntry;
  out: TreeEntry;
  progress: Progress;
  value: unknown;
  reach: number;
  failure?: Failure;
  fatal?: Failure | undefined;
}

function resultOfRule(m: Machine, frame: StackFrame, end: number): RuleResult {
  return { end, before: frame.out, out: m.out, progress: m.progress, value: m.value, reach: m.reach };
}

function repeatResult(m: Machine, result: RuleResult, next: Instruction): Instruction | undefined {
  lookTo(m, result.reach);
  if (result.end < 0) return result.end === FAILED ? backtrack(m) : backtrackHard(m);
  m.pos = result.end;
  m.out = rebaseEntries(result.out, result.before, m.out);
  m.value = result.value;
  setProgress(m, result.progress);
  return next;
}

function scopeOfCall(m: Machine, level: number, params: number[], args: number[]): MachineScope {
  let { bindings } = m.scope;
  for (let i = 0; i < args.length; i++)
    bindings = { variable: params[i]!, value: boundValue(m, args[i]!), outer: bindings };
  return { bindings, level, maxLevel: NOWHERE, margin: m.scope.margin, seeds: m.scope.seeds };
}

/** A rule in a token that is plain enough to be scanned. */
export function plainRule(body: Part): Part {
  const { link } = rulePart({}, () => body);
  return { link, scan: body.scan, units: body.units };
}

// The ways in which a rule's body is linked, as bits.
const EXPLAINS = 1;
const IS_RETRIED = 2;

/** The body is made when it is first needed, since rules name each other. */
export function rulePart(plan: RulePlan, makeBody: () => Part): TreeRule {
  const { symbol, isLeftOut, params = [], hasLevels, inputs, isPacked, isValued, memo, growth } = plan;
  const mayBeReused = isPacked === true && !isValued;
  const linked: (Instruction | undefined)[] = [];
  let body: Part | undefined;
  const leave: Instruction = (m) => {
    const frame = m.frame!;
    setScope(m, frame.scope);
    if (isPacked && isLong(m, frame)) {
      const inner = frame.data as MachineScope | false;
      packCall(m, frame, inner ? plan : undefined, inner ? givenTo(inner, frame.progress, inputs) : undefined);
    }
    popFrame(m);
    return frame.epoch < m.epoch && isDeadEnd(m, frame) ? undefined : frame.site.next;
  };
  const linkBody = (which: number): Instruction => {
    body ??= growth ? growingPart(makeBody(), plan, ...growth) : makeBody();
    return (linked[which] = linkPart(which & IS_RETRIED ? memoPart(body, plan) : body, leave, (which & EXPLAINS) > 0));
  };
  const call = (level: number, args: number[] = []): Part => {
    const link = (next: Instruction, explains: boolean, onFailure?: FrameSite["onFailure"]): Instruction => {
      const site = new FrameSite("call", onFailure);
      site.next = next;
      const isPlain = !hasLevels && args.length === 0;
      return (m) => {
        if (m.pos === m.changeAt) {
          if (isLeftOut && m.isEnding) return next;
          if (symbol !== undefined && (passDropped(m), m.pos === m.changeAt) && takeSupplied(m, symbol)) return next;
        }
        const { scope } = m;
        const inner = isPlain ? scope : scopeOfCall(m, hasLevels ? level : scope.level, params, args);
        const isReusable = mayBeReused && !(growth && isGrowing(scope.seeds, growth[1], placeOf(m)));
        if (isReusable && m.pos < m.store.reachesTo && m.store.reuse(m, plan, givenTo(inner, m.progress, inputs)))
          return next;
        pushFrame(m, site, m.reach, m.frontier, isReusable && inner);
        setScope(m, inner);
        m.reach = 0;
        const which =
          (explains ? EXPLAINS : 0) | (memo !== undefined && !growth && !isFirstCall(m, memo) ? IS_RETRIED : 0);
        return linked[which] ?? linkBody(which);
      };
    };
    return { link, linkHard: (next) => link(next, false, (m) => void (m.isHard = true)) };
  };
  return { ...call(0), call };
}

/** Most calls are never made again, so only a second one is remembered. With effects, it may be too late by then. */
function isFirstCall(m: Machine, id: number): boolean {
  const memo = (m.memos[id] ??= newMemo());
  if (m.pos <= memo.reached || m.grammar.hasEffects) return m.isEnding;
  memo.reached = m.pos;
  memo.calls++;
  return true;
}

type MemoCall = [behind: number, calls: number, variant: number, key: unknown[] | undefined, outer: Failure];

/** A rule's whole body, where backtracking may come to it again. */
function memoPart(body: Part, plan: RulePlan): Part {
  const id = plan.memo!;
  return {
    link(next, explains) {
      const remember = (m: Machine, frame: StackFrame, end: number): void => {
        const [behind, calls, variant, key, outer] = frame.data as MemoCall;
        // Packed now, a long match is cheap to repeat.
        if (plan.isPacked && end >= 0 && isLong(m, frame)) packCall(m, frame);
        const result = resultOfRule(m, frame, end);
        if (explains) {
          Object.assign(result, { failure: m.walk.failure, fatal: m.walk.fatal });
          m.walk.failure = outer;
          keepFailure(m.walk, result.failure!);
        }
        rememberResult((m.memos[id] ??= newMemo()), behind, calls, frame.pos, variant, end, result, 0, key && { key });
      };
      const site = new FrameSite("other", (m, frame) => void remember(m, frame, m.isHard ? FAILED_HARD : FAILED));
      const matched: Instruction = (m) => {
        if (m.frame!.site === site) remember(m, popFrame(m), m.pos);
        return next(m);
      };
      const first = linkPart(body, matched, explains);
      return (m) => {
        const memo = (m.memos[id] ??= newMemo());
        const behind = memo.reached - m.pos;
        const calls = memo.calls++;
        if (behind < 0) memo.reached = m.pos;
        if (m.isEnding) return first;
        // A lookahead does not move the frontier, so its results do not serve outside one.
        const variant = m.progress.taken * 2 + Number(m.looking > 0);
        const key = givenTo(m.scope, m.progress, plan.inputs);
        const known = recallResult(memo, m.pos, variant, key)?.value as RuleResult | undefined;
        if (known?.failure) {
          keepFailure(m.walk, known.failure);
          m.walk.fatal = known.fatal;
        }
        if (known) return repeatResult(m, known, next);
        pushFrame(m, site, 0, 0, [behind, calls, variant, key, m.walk.failure] satisfies MemoCall);
        if (explains) m.walk.failure = NO_FAILURE;
        return first;
      };
    },
  };
}

/** Parses the body again and again, each time with the match before as what a call of the rule here gives. */
function growingPart(body: Part, plan: RulePlan, id: number, cycle: number): Part {
  const grown: Part = {
    link(next, explains) {
      const begin = (m: Machine, best: RuleResult | undefined): Instruction => {
        const seed = plantSeed(m.scope.seeds, id, cycle, placeOf(m));
        seed.value = best;
        pushFrame(m, site, 0, 0, seed);
        m.scope = { ...m.scope, seeds: seed };
        return round;
      };
      const settle = (m: Machine, frame: StackFrame): Instruction | undefined => {
        const best = (frame.data as Seed<unknown>).value as RuleResult | undefined;
        if (!best || m.isHard) return undefined;
        returnTo(m, frame);
        return repeatResult(m, best, next);
      };
      const site = new FrameSite("rewind", settle);
      const matched: Instruction = (m) => {
        const frame = popFrame(m);
        const seed = frame.data as Seed<unknown>;
        const best = seed.value as RuleResult | undefined;
        if (!m.isEnding && best && placeOf(m) <= placeOf({ pos: best.end, progress: best.progress }))
          return settle(m, frame);
        if (m.isEnding || !seed.consulted) return next;
        const result = resultOfRule(m, frame, m.pos);
        returnTo(m, frame);
        return begin(m, result);
      };
      const round = linkPart(body, matched, explains);
      return (m) => begin(m, undefined);
    },
  };
  const outermost = memoPart(grown, plan);
  return {
    link(next, explains) {
      const [within, alone] = [grown.link(next, explains), outermost.link(next, explains)];
      return (m) => {
        const seed = !m.isEnding && findSeed(m.scope.seeds, id, placeOf(m));
        if (seed) return seed.value ? repeatResult(m, seed.value as RuleResult, next) : backtrack(m);
        return isGrowing(m.scope.seeds, cycle, placeOf(m)) ? within : alone;
      };
    },
  };
}
