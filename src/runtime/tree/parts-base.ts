/** The parts for plain PEG. */
import { previousCharacter } from "../core/matching.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import { ANY_SLOT, guardSlot, isRuledOut, nextSlot, type Guard } from "./guards.js";
import { linkInFrame, linkPart } from "./linking.js";
import {
  backtrack,
  FrameSite,
  lookTo,
  NOWHERE,
  popFrame,
  pushFrame,
  returnTo,
  type Instruction,
  type Part,
  type Scan,
} from "./machine.js";

export const emptyPart: Part = { link: (next) => next, scan: (_m, pos) => pos };

export const failingPart: Part = {
  link: (next) => (m) => (m.isEnding ? next : backtrack(m)),
  scan: (m, pos) => (lookTo(m, pos + 1), FAILED),
};

function scansOf(parts: Part[]): Scan[] | undefined {
  const scans = parts.flatMap(({ scan }) => scan ?? []);
  return scans.length === parts.length ? scans : undefined;
}

export function sequencePart(...items: Part[]): Part {
  const scans = scansOf(items);
  return {
    link: (next, explains) => items.reduceRight((rest, item) => linkPart(item, rest, explains), next),
    scan:
      scans &&
      ((m, pos) => {
        for (let i = 0; i < scans.length && pos >= 0; i++) pos = scans[i]!(m, pos);
        return pos;
      }),
  };
}

/** To end a parse, the machine takes the alternative at `shortest`. */
export function choicePart(items: Part[], guards: (Guard | undefined)[], shortest = 0): Part {
  const viable = <Item>(list: Item[], slot: number): Item[] =>
    list.filter((_, i) => slot === ANY_SLOT || guards[i]?.slots[slot] !== 0);
  const isPastTrivia = guards.some((guard) => guard?.isPastTrivia);
  const scans = scansOf(items);
  const scansBySlot: (Scan[] | undefined)[] = Array.from({ length: ANY_SLOT });
  return {
    link(next, explains) {
      const site: FrameSite = new FrameSite("choice", (m, frame) => {
        if (m.isHard) return undefined;
        returnTo(m, frame);
        const attempts = frame.data as Instruction[];
        if (frame.count + 2 < attempts.length) pushFrame(m, site, 0, frame.count + 1, attempts);
        return attempts[frame.count + 1];
      });
      // The last that may match has no frame.
      const commit: Instruction = (m) => {
        if (m.frame?.site === site) m.frame = m.frame.outer;
        return next(m);
      };
      const all = items.map((item, i) => linkPart(item, i < items.length - 1 ? commit : next, explains));
      const bySlot: (Instruction[] | undefined)[] = Array.from({ length: ANY_SLOT + 1 });
      return (m) => {
        if (m.isEnding) return all[shortest];
        const slot = explains ? ANY_SLOT : nextSlot(m, isPastTrivia);
        const attempts = (bySlot[slot] ??= viable(all, slot));
        if (attempts.length > 1) pushFrame(m, site, 0, 0, attempts);
        return attempts.length > 0 ? attempts[0] : backtrack(m);
      };
    },
    scan:
      scans &&
      ((m, pos) => {
        const { out } = m;
        const slot = guardSlot(m.input, pos);
        const attempts = (scansBySlot[slot] ??= viable(scans, slot));
        lookTo(m, pos + 1);
        for (let i = 0; i < attempts.length; i++) {
          const end = attempts[i]!(m, pos);
          if (end !== FAILED) return end;
          if (m.out !== out) m.out = out;
        }
        return FAILED;
      }),
    units: items[0]?.units,
  };
}

export function lookaheadPart(body: Part, negative: boolean, guard?: Guard): Part {
  const { scan, scanToken } = body;
  return {
    link(next, explains) {
      const [ifMatched, ifNot] = negative ? [backtrack, next] : [next, backtrack];
      const site = new FrameSite("other", (m, frame) => {
        m.looking--;
        m.isHard = false;
        returnTo(m, frame);
        return ifNot;
      });
      const attempt = linkInFrame(body, explains, site, (m, frame) => {
        m.looking--;
        returnTo(m, frame);
        return ifMatched;
      });
      return (m) => {
        if (m.isEnding) return next;
        if (!explains && isRuledOut(m, guard)) return ifNot;
        if (scanToken && !explains && m.changeAt === NOWHERE) {
          const end = scanToken(m, m.pos);
          lookTo(m, end + 1);
          return end < 0 ? ifNot : ifMatched;
        }
        m.looking++;
        return attempt(m);
      };
    },
    scan:
      scan &&
      ((m, pos) => {
        const { out } = m;
        const end = scan(m, pos);
        if (m.out !== out) m.out = out;
        lookTo(m, end + 1);
        return end < 0 === negative ? pos : FAILED;
      }),
  };
}

/** The body of a lookahead that starts one character back. */
export function behindPart(body: Part): Part {
  const { scan } = body;
  return {
    link(next, explains) {
      const first = linkPart(body, next, explains);
      return (m) => (m.pos > 0 ? ((m.pos = previousCharacter(m.input, m.pos)), first) : backtrack(m));
    },
    scan: scan && ((m, pos) => (pos > 0 ? scan(m, previousCharacter(m.input, pos)) : FAILED)),
  };
}

/** Makes the body's failure hard, or an ordinary one. */
export function hardnessPart(body: Part, isHard: boolean): Part {
  const { scan } = body;
  return {
    link(next, explains) {
      if (isHard && body.linkHard && !explains) return body.linkHard(next);
      const site = new FrameSite("other", (m) => {
        m.isHard = isHard;
        if (!isHard) m.walk.fatal = undefined;
        return undefined;
      });
      const first = linkPart(body, (m) => (popFrame(m), next(m)), explains);
      return (m) => (pushFrame(m, site), first(m));
    },
    scan:
      scan &&
      ((m, pos) => {
        const end = scan(m, pos);
        return end >= 0 ? end : isHard ? FAILED_HARD : FAILED;
      }),
  };
}
