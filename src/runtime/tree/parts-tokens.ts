/** The parts that write leaves and nodes. */
import { FAILED } from "../core/run.js";
import { isDropped, passDropped, scanText, symbolAt, takeSupplied } from "./changes.js";
import { linkInFrame, linkPart } from "./linking.js";
import {
  backtrack,
  backtrackHard,
  FrameSite,
  lookTo,
  noteFailedToken,
  NOWHERE,
  passToken,
  popFrame,
  pushFrame,
  returnTo,
  type Instruction,
  type Machine,
  type Part,
} from "./machine.js";
import { failingPart } from "./parts-base.js";
import { skipThenPart } from "./parts-skip.js";
import { endPart } from "./parts-terminals.js";
import { addEntry, ERROR_SYMBOL } from "./subtree.js";

const droppedPart: Part = { link: (next) => (m) => (passDropped(m), next) };

/** A token that may match nothing is never supplied. */
export function tokenPart(symbol: number, body: Part, isNullable = false): Part {
  const { scan, text } = body;
  const unit = text?.length === 1 ? text.charCodeAt(0) : -1;
  const link = (next: Instruction, explains: boolean, fail: Instruction = backtrack): Instruction => {
    const finish = (m: Machine, start: number, end: number): Instruction | undefined => {
      lookTo(m, end + 1);
      if (end > m.changeAt) return fail(m);
      m.pos = end;
      if (end <= start) return next;
      m.out = addEntry(m.out, symbol, start, end);
      return passToken(m, next);
    };
    const matched: Instruction = (m) => {
      const { pos, out } = popFrame(m);
      // A seed of left recursion that grew outside the token brings its entries along.
      m.out = out;
      return finish(m, pos, m.pos);
    };
    const site = new FrameSite("other", (m, frame) => void noteFailedToken(m, frame.pos));
    const attempt = scan && !explains ? undefined : linkPart(body, matched, explains);
    const match: Instruction = (m) => {
      const { pos, reach, input } = m;
      if (unit >= 0 && !attempt)
        return pos < input.length && input.charCodeAt(pos) === unit ? finish(m, pos, pos + 1) : fail(m);
      m.reach = 0;
      if (attempt) return (pushFrame(m, site, reach), attempt);
      const end = scan!(m, pos);
      if (end < 0) noteFailedToken(m, pos);
      lookTo(m, reach);
      return end >= 0 ? finish(m, pos, end) : end === FAILED ? fail(m) : backtrackHard(m);
    };
    let afterDropped: Instruction | undefined;
    const matchChanged: Instruction = (m) => {
      lookTo(m, m.pos + 1);
      // Text that is passed over belongs before the next token that has any, as skipped text does.
      if (isDropped(m))
        return (afterDropped ??= skipThenPart(droppedPart, { link: (rest) => link(rest, explains, fail) }).link(
          next,
          explains,
        ));
      if ((isNullable && m.isEnding) || takeSupplied(m, isNullable ? NOWHERE : symbol, scan)) return next;
      if (!isNullable) return fail(m);
      const supplied = symbolAt(m, m.changes[m.progress.taken]!.symbol)?.text ?? "\uffff";
      return !scan ? match : scanText(m, scan, supplied) === 0 ? next : fail(m);
    };
    return (m) => (m.pos === m.changeAt ? matchChanged(m) : match(m));
  };
  return { link, linkHard: scan && ((next) => link(next, false, backtrackHard)), scanToken: scan };
}

/** Ends a node, which holds all since the innermost call or `nodeFramePart` began. */
export function nodePart(symbol: number): Part {
  return {
    link: (next) => (m) => {
      let frame = m.frame!;
      while (!frame.site.startsNode) frame = frame.outer!;
      const covered = m.out.index - frame.out.index;
      if (m.pos > frame.pos && covered > 0) m.out = addEntry(m.out, symbol, frame.pos, m.pos, covered);
      return next(m);
    },
  };
}

export function nodeFramePart(body: Part): Part {
  return { link: (next, explains) => linkInFrame(body, explains, new FrameSite("node"), () => next) };
}

/** The start rule, and the end of the input. Where the machine has ended the parse by itself, the rest is an error. */
export function wholePart(start: Part, skip: Part): Part {
  return {
    link(_next, explains) {
      const accept: Instruction = (m) => void (m.accepted = true);
      const passRest: Instruction = (m) => {
        if (m.pos < m.input.length) m.out = addEntry(m.out, ERROR_SYMBOL, m.pos, m.input.length);
        return accept;
      };
      const skipFailed = new FrameSite("other", (m, frame) => (returnTo(m, frame), passRest));
      const forced = linkInFrame(skip, explains, skipFailed, () => passRest);
      const [atEnd, refuse] = [linkPart(endPart, accept, explains), linkPart(failingPart, accept, explains)];
      const usual = linkPart(skip, (m) => (passDropped(m), m.pos === m.changeAt ? refuse : atEnd), explains);
      const ended: Instruction = (m) => {
        if (!m.isEnding) return usual;
        [m.isEnding, m.changeAt] = [false, NOWHERE];
        return forced;
      };
      return linkPart(start, ended, explains);
    },
  };
}
