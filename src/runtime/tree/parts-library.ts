/** The parts for the library's own forms. */
import { noteFailure, softenFatal } from "../explainer/walk.js";
import { indentationEnd, isDeeperThan, MISALIGNED } from "../library/indentation.js";
import { isDropped } from "./changes.js";
import { listOfLinked, type Linked } from "./linked.js";
import { linkPart } from "./linking.js";
import {
  backtrack,
  FrameSite,
  lookTo,
  placeOf,
  popFrame,
  pushFrame,
  returnTo,
  type Instruction,
  type Machine,
  type Part,
} from "./machine.js";
import { copyOfText } from "./parts-code.js";

/** The tree does without the grammar's recovery, and only notes that `parse` may have used it. */
export function recoveryPart(body: Part): Part {
  return {
    link(next, explains) {
      const site = new FrameSite("other", (m, { pos }) => {
        m.mayRecoverAt = Math.max(m.mayRecoverAt, pos);
        m.isHard = false;
        softenFatal(m.walk);
        return undefined;
      });
      const first = linkPart(body, (m) => (popFrame(m), next(m)), explains);
      return (m) => (pushFrame(m, site), first(m));
    },
  };
}

function indentationHere(m: Machine): string {
  const end = indentationEnd(m.input, m.pos);
  lookTo(m, end + 1);
  return copyOfText(m.input, m.pos, end);
}

/** That of a block which holds only what a repair supplies. No line has it. */
const SUPPLIED_MARGIN = "\n";

export function marginPart(body: Part, isDeeper: boolean): Part {
  return {
    link(next, explains) {
      const site = new FrameSite("other");
      const first = linkPart(
        body,
        (m) => ((m.scope = { ...m.scope, margin: popFrame(m).scope.margin }), next),
        explains,
      );
      return (m) => {
        let margin = isDeeper ? indentationHere(m) : "";
        if (isDeeper && !isDeeperThan(margin, m.scope.margin)) {
          noteFailure(m.walk, m.pos + margin.length, { type: "other", description: "indented line" });
          if (m.pos !== m.changeAt || isDropped(m)) return backtrack(m);
          margin = SUPPLIED_MARGIN;
        }
        pushFrame(m, site);
        m.scope = { ...m.scope, margin };
        return first;
      };
    },
  };
}

export const alignedPart: Part = {
  link: (next, explains) => (m) => {
    if (m.scope.margin === SUPPLIED_MARGIN) return m.pos === m.changeAt ? next : backtrack(m);
    const found = indentationHere(m);
    const end = m.pos + found.length;
    const lines = explains ? (m.run.alignedLines ??= new Uint8Array(m.input.length + 1)) : undefined;
    if (found === m.scope.margin) {
      if (lines) lines[end] = 1;
      m.pos = end;
      return next;
    }
    if (lines && !lines[end] && !m.scope.margin.startsWith(found))
      noteFailure(m.walk, end, undefined, undefined, MISALIGNED);
    return backtrack(m);
  },
};

/** Starts an attempt, and gives it `data` to hand on. */
type TryWith<Data> = (m: Machine, data: Data) => Instruction;

/** The outcome of a match, which the machine may leave and come back to. */
type KeptMatch = Pick<Machine, "pos" | "out" | "scope" | "progress" | "value">;

function keptMatch({ pos, out, scope, progress, value }: Machine): KeptMatch {
  return { pos, out, scope, progress, value };
}

/**
 * After a failure, the machine is back where the attempt began. After a match, `then` is told where that was. A hard
 * failure goes on.
 */
function linkAttempt<Data>(
  body: Part,
  explains: boolean,
  then: (m: Machine, data: Data, began: Omit<KeptMatch, "value"> | undefined) => Instruction | undefined,
): TryWith<Data> {
  const site = new FrameSite("rewind", (m, frame) => {
    if (m.isHard) return undefined;
    returnTo(m, frame);
    return then(m, frame.data as Data, undefined);
  });
  const matched: Instruction = (m) => {
    const frame = popFrame(m);
    return then(m, frame.data as Data, frame);
  };
  const first = linkPart(body, matched, explains);
  return (m, data) => (pushFrame(m, site, 0, 0, data), first);
}

function adoptMatch(m: Machine, match: KeptMatch | undefined, next: Instruction): Instruction {
  if (!match) return backtrack;
  returnTo(m, match);
  m.value = match.value;
  return next;
}

export function longestPart(...items: Part[]): Part {
  return {
    link(next, explains) {
      const attempts: TryWith<KeptMatch | undefined>[] = items.map((item, index) =>
        linkAttempt<KeptMatch | undefined>(item, explains, (m, longest, began) => {
          if (m.isEnding) return next;
          const best = began && !(longest && placeOf(longest) >= placeOf(m)) ? keptMatch(m) : longest;
          if (began) returnTo(m, began);
          return attempts[index + 1]?.(m, best) ?? adoptMatch(m, best, next);
        }),
      );
      return (m) => (m.isEnding ? next : attempts[0]!(m, undefined));
    },
  };
}

type GreedyRounds = { values: Linked<unknown>; best: KeptMatch | undefined };

/** `stop` is a lookahead. */
export function greedyPart(body: Part, stop: Part): Part {
  return {
    link(next, explains) {
      const tryStop: TryWith<GreedyRounds> = linkAttempt<GreedyRounds>(stop, explains, (m, { values, best }, began) =>
        tryBody(m, { values, best: began ? { ...keptMatch(m), value: values } : best }),
      );
      const tryBody = linkAttempt<GreedyRounds>(body, explains, (m, { values, best }, began) => {
        if (m.isEnding) return next;
        if (began) return tryStop(m, { values: [m.value, values], best });
        return adoptMatch(m, best && { ...best, value: listOfLinked(best.value as Linked<unknown>) }, next);
      });
      return (m) => (m.isEnding ? next : tryStop(m, { values: undefined, best: undefined }));
    },
  };
}

type ItemMatches = { count: number; values: Linked<unknown> };

export function anyOrderPart(...items: [body: Part, min: number, max: number, isList: boolean][]): Part {
  return {
    link(next, explains) {
      const tryFrom = (m: Machine, found: ItemMatches[], first: number): Instruction => {
        const index = items.findIndex(([, , max], i) => i >= first && found[i]!.count < max);
        if (m.isEnding) return next;
        if (index >= 0) return attempts[index]!(m, found);
        if (items.some(([, min], i) => found[i]!.count < min)) return backtrack;
        m.value = found.map(({ values }, i) => (items[i]![3] ? listOfLinked(values) : values ? values[0] : null));
        return next;
      };
      const attempts = items.map(([body], index) =>
        linkAttempt<ItemMatches[]>(body, explains, (m, found, began) => {
          if (!began) return tryFrom(m, found, index + 1);
          const more = (each: ItemMatches): ItemMatches => ({ count: each.count + 1, values: [m.value, each.values] });
          return tryFrom(
            m,
            found.map((each, i) => (i === index ? more(each) : each)),
            0,
          );
        }),
      );
      return (m) =>
        tryFrom(
          m,
          items.map(() => ({ count: 0, values: undefined })),
          0,
        );
    },
  };
}

export function nestPart(ignore: Part, close: Part, open: Part, any: Part): Part {
  return {
    link(next, explains) {
      const tryIgnore: TryWith<number> = linkAttempt<number>(ignore, explains, (m, depth, began) =>
        (began ? tryIgnore : tryClose)(m, depth),
      );
      const tryClose = linkAttempt<number>(close, explains, (m, depth, began) => {
        if (!began) return tryOpen(m, depth);
        return depth > 0 ? tryIgnore(m, depth - 1) : (returnTo(m, began), next);
      });
      const tryOpen = linkAttempt<number>(open, explains, (m, depth, began) =>
        began ? tryIgnore(m, depth + 1) : tryAny(m, depth),
      );
      const tryAny = linkAttempt<number>(any, explains, (m, depth, began) => (began ? tryIgnore(m, depth) : next));
      return (m) => tryIgnore(m, 0);
    },
  };
}
