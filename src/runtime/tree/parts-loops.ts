/** Repetition, and the loop over a rule's operators. */
import { FAILED } from "../core/run.js";
import { isRuledOut, type Guard } from "./guards.js";
import { listOfLinked, type Linked } from "./linked.js";
import { linkPart, passUnits } from "./linking.js";
import {
  backtrack,
  bindVariable,
  boundValue,
  FrameSite,
  lookTo,
  NOWHERE,
  placeOf,
  popFrame,
  pushFrame,
  returnTo,
  setScope,
  type Instruction,
  type Machine,
  type Part,
  type Scan,
} from "./machine.js";
import { sequencePart } from "./parts-base.js";
import { isLong, packCall, packRounds, type OpenRounds, type ReuseInputs } from "./reuse.js";

export interface LoopPlan {
  min?: number;
  max?: number;
  /** The variables that hold computed bounds. */
  minFrom?: number;
  maxFrom?: number;
  delimiter?: Part;
  /** For the first round, and for the others. */
  guard?: Guard;
  laterGuard?: Guard;
  isValued?: boolean;
  /** Its rounds are packed for reuse. */
  isPacked?: boolean;
  inputs?: ReuseInputs;
}

/** To end a parse, a loop is filled up to its count, but no further than this. */
export const MOST_SUPPLIED_ROUNDS = 16;

export function loopPart(body: Part, plan: LoopPlan): Part {
  const { min = 0, max = NOWHERE, minFrom, maxFrom, delimiter, guard, laterGuard, isValued, isPacked } = plan;
  const later = delimiter ? sequencePart(delimiter, body) : body;
  const isCounted = minFrom !== undefined || maxFrom !== undefined;
  const bound = (m: Machine, fixed: number, variable: number | undefined): number =>
    variable === undefined ? fixed : (boundValue(m, variable) as number);
  const isOpen = max === NOWHERE && maxFrom === undefined && !delimiter;
  return {
    link(next, explains) {
      const leave = (m: Machine, count: number, data: unknown): Instruction | undefined => {
        if (count < bound(m, min, minFrom) && !m.isEnding) return backtrack;
        if (isValued) m.value = listOfLinked(data as Linked<unknown>);
        return next;
      };
      const site = new FrameSite("choice", (m, frame) => {
        if (m.isHard) return undefined;
        returnTo(m, frame);
        return leave(m, frame.count, frame.data);
      });
      site.hasData = !isPacked;
      const begin = (m: Machine, count: number, data: unknown, outerReach: number): Instruction | undefined => {
        const isOver =
          count >= bound(m, max, maxFrom) ||
          (m.isEnding && !(count < bound(m, min, minFrom) && count < MOST_SUPPLIED_ROUNDS)) ||
          (!explains && isRuledOut(m, count > 0 ? laterGuard : guard));
        if (isOver) return (lookTo(m, outerReach), leave(m, count, data));
        pushFrame(m, site, outerReach, count, data);
        return count > 0 ? laterRound : firstRound;
      };
      const matched: Instruction = (m) => {
        const frame = m.frame!;
        m.frame = frame.outer;
        setScope(m, frame.scope);
        if (isOpen && placeOf(m) === placeOf(frame) && frame.count >= bound(m, min, minFrom))
          return (lookTo(m, frame.reach), leave(m, frame.count, frame.data));
        if (!isPacked) return begin(m, frame.count + 1, isValued && [m.value, frame.data], 0);
        const open = packRounds(m, plan, frame.data as OpenRounds | undefined);
        return begin(m, 1, open, open.outerReach);
      };
      // Both rounds go through the same instructions for the body.
      const firstRound = linkPart(body, matched, explains);
      const laterRound = delimiter ? linkPart(delimiter, firstRound, explains) : firstRound;
      return (m) => begin(m, 0, undefined, 0);
    },
    scan: isValued || isCounted ? undefined : scanLoop(body, later, min, max, isOpen),
  };
}

function scanLoop(
  { scan, units }: Part,
  { scan: later }: Part,
  min: number,
  max: number,
  isOpen: boolean,
): Scan | undefined {
  if (!scan || !later) return undefined;
  return (m, start) => {
    let [pos, count] = [start, 0];
    for (; count < max; count++) {
      if (units && isOpen) count -= pos - (pos = passUnits(m.input, units, pos));
      const { out } = m;
      const end = (count > 0 ? later : scan)(m, pos);
      if (end < FAILED) return end;
      if (end < 0 || (isOpen && end === pos && count >= min)) {
        if (m.out !== out) m.out = out;
        break;
      }
      pos = end;
    }
    return count < min ? FAILED : pos;
  };
}

/** Where an operator's failures are reported. */
export const OPERAND_START = -1;

/** `left` is the variable for the value so far, if anything reads that. */
export function foldPart(seed: Part, step: Part, guard?: Guard, left?: number): Part {
  return {
    link(next, explains) {
      const site = new FrameSite("choice", (m, frame) => {
        if (m.isHard) return undefined;
        returnTo(m, frame);
        m.value = frame.data;
        return next;
      });
      site.hasData = left !== undefined;
      const begin: Instruction = (m) => {
        if (m.isEnding || (!explains && isRuledOut(m, guard))) return next;
        pushFrame(m, site, 0, 0, left === undefined ? undefined : m.value);
        if (left !== undefined) bindVariable(m, left, m.value);
        return round;
      };
      const matched: Instruction = (m) => {
        const frame = popFrame(m);
        if (placeOf(m) === placeOf(frame) && !m.isEnding) return site.onFailure!(m, frame);
        if (m.scope.bindings !== frame.scope.bindings) m.scope = { ...m.scope, bindings: frame.scope.bindings };
        // Else the end of a long chain would pack all of it, again for each error in it.
        if (m.frame!.site.role === "call" && isLong(m, m.frame!, 4) && m.out.index - m.frame!.out.index > 32)
          packCall(m, m.frame!);
        return begin(m);
      };
      const round = linkPart(step, matched, explains);
      const first = linkPart(seed, begin, explains);
      return explains ? (m) => (bindVariable(m, OPERAND_START, m.pos), first) : first;
    },
  };
}

/** A prefix has no level: it may stand wherever an operand may. */
export function operatorPart(body: Part, maxLevel: number, level?: number): Part {
  return {
    link(next, explains) {
      const first = linkPart(body, (m) => ((m.scope = { ...m.scope, maxLevel }), next), explains);
      return level === undefined
        ? first
        : (m) => (level < m.scope.level || level > m.scope.maxLevel ? backtrack(m) : first);
    },
  };
}
