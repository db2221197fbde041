/** The parts for skipped text. Only its comments are written. */
import { recordSkip } from "../core/matching.js";
import { FAILED } from "../core/run.js";
import { passDropped } from "./changes.js";
import { isRuledOut, peekPastTrivia, type Guard } from "./guards.js";
import { linkInFrame, linkPart } from "./linking.js";
import {
  FrameSite,
  noteFailedToken,
  placeOf,
  popFrame,
  pushFrame,
  returnTo,
  type Instruction,
  type Part,
  type Trivia,
} from "./machine.js";
import { loopPart } from "./parts-loops.js";
import { addEntry, COMMENT_SYMBOL, NO_ENTRIES, rebaseEntries } from "./subtree.js";

export function commentPart(body: Part): Part {
  const { scan } = body;
  return {
    link: (next, explains) =>
      linkInFrame(body, explains, new FrameSite("other"), (m, { pos }) => {
        if (m.pos > pos) m.out = addEntry(m.out, COMMENT_SYMBOL, pos, m.pos);
        return next;
      }),
    scan:
      scan &&
      ((m, pos) => {
        const end = scan(m, pos);
        if (end > pos) m.out = addEntry(m.out, COMMENT_SYMBOL, pos, end);
        return end;
      }),
  };
}

/** If the skip rule cannot be scanned, its scan fails wherever there may be trivia. */
export function triviaOf(round: Part, guard?: Guard): Trivia {
  const { scan = (): number => FAILED } = loopPart(round, {});
  return { scan, units: round.units ?? new Uint8Array(128), slots: guard?.slots };
}

/** The loop over the skip rule. It stops at a repair, and passes over what that drops. With `isPeeked`, guards look past it. */
export function skipPart(round: Part, guard?: Guard, isPeeked = false): Part {
  return {
    link(next, explains) {
      const stop: Instruction = (m) => {
        if (m.pos > m.skippedTo) m.skippedTo = m.pos;
        return next;
      };
      const site = new FrameSite("other", (m, frame) => {
        noteFailedToken(m, frame.pos);
        returnTo(m, frame);
        stop(m);
        return m.isHard ? undefined : next;
      });
      const matched: Instruction = (m) => {
        const frame = popFrame(m);
        if (m.pos <= frame.pos) return (returnTo(m, frame), stop);
        if (m.pos > m.changeAt) returnTo(m, { ...frame, pos: m.changeAt });
        return loop;
      };
      const attempt = linkPart(round, matched, explains);
      const loop: Instruction = (m) => {
        if (m.pos === m.changeAt) return passDropped(m) ? whole : stop(m);
        if (!explains && isRuledOut(m, guard)) return stop(m);
        pushFrame(m, site, m.reach);
        m.reach = 0;
        return attempt;
      };
      const atOnce: Instruction = (m) => {
        const end = m.pos === m.changeAt ? -1 : peekPastTrivia(m);
        if (end < 0) return loop(m);
        const { comments } = m.peeked;
        if (comments !== NO_ENTRIES) m.out = rebaseEntries(comments, NO_ENTRIES, m.out);
        m.pos = end;
        return next(m);
      };
      const whole = isPeeked && !explains ? atOnce : loop;
      return whole;
    },
  };
}

/** Gives the skipped text back if the body takes nothing. With `records`, notes where it ends for a span. */
export function skipThenPart(skip: Part, body: Part, records = false): Part {
  return {
    link(next, explains) {
      const site = new FrameSite("other");
      const matched: Instruction = (m) => {
        const { pos, out, progress, count } = popFrame(m);
        if (placeOf(m) === count && !m.isEnding)
          returnTo(m, { pos, out, scope: m.scope, progress: { state: m.progress.state, taken: progress.taken } });
        return next;
      };
      const first = linkPart(body, matched, explains);
      return linkInFrame(skip, explains, site, (m, frame) => {
        if (records) recordSkip(m.skips, frame.pos, m.pos);
        m.frame = { ...frame, count: placeOf(m) };
        return first;
      });
    },
  };
}
