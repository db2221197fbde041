/** The explainer's steps for plain PEG. */
import { matchPattern } from "../core/matching.js";
import { FAILED, FAILED_HARD } from "../core/run.js";
import type { Expectation } from "../errors/expectation.js";
import { backtrackTo, failWalk, leafStep, NO_OFFERS, noteFailure, scopedStep, type Child, type Step } from "./walk.js";

export function literalStep(text: string): Step {
  const expectation: Expectation = { type: "literal", text, ignoreCase: false };
  return leafStep((walk, frame) => {
    walk.listener?.literal?.(text, false, frame);
    if (walk.input.startsWith(text, walk.pos)) walk.pos += text.length;
    else failWalk(walk, walk.pos, expectation);
  });
}

export function patternStep(pattern: RegExp, expectation?: Expectation): Step {
  return (walk) => {
    const end = matchPattern(pattern, walk.input, walk.pos);
    if (end >= 0) walk.pos = end;
    else failWalk(walk, walk.pos, expectation);
  };
}

export function caselessStep(text: string, pattern: RegExp): Step {
  const step = patternStep(pattern, { type: "literal", text, ignoreCase: true });
  return (walk, frame) => {
    walk.listener?.literal?.(text, true, frame);
    step(walk, frame);
  };
}

/** The position after one member of a set, which is given as for `memberTable`. */
function afterMember(gaps: number[], codePoints: boolean | undefined, input: string, pos: number): number {
  const code = pos >= input.length ? -1 : codePoints ? input.codePointAt(pos)! : input.charCodeAt(pos);
  let passed = 0;
  for (let boundary = -1; passed < gaps.length && (boundary += gaps[passed]!) <= code;) passed++;
  return passed % 2 ? pos + (code > 0xffff ? 2 : 1) : FAILED;
}

export function setStep(gaps: number[], codePoints?: boolean, expectation?: Expectation): Step {
  return leafStep((walk) => {
    const { pos } = walk;
    if ((walk.pos = afterMember(gaps, codePoints, walk.input, pos)) < 0) noteFailure(walk, pos, expectation);
  });
}

/** A loop over a set, without a frame for each round. An `expectation` of `null` leaves no trace of where it ends. */
export function spanStep(min: number, gaps: number[], codePoints?: boolean, expectation?: Expectation | null): Step {
  return leafStep((walk) => {
    let end = walk.pos;
    for (let next; (next = afterMember(gaps, codePoints, walk.input, end)) >= 0;) end = next;
    if (expectation !== null) noteFailure(walk, end, expectation);
    walk.pos = end - walk.pos < min ? FAILED : end;
  });
}

/** `flags` has `^` if the class is inverted, `i` if it ignores case, and `u` if messages show it as Unicode. */
export function writtenClass(parts: (string | [string, string])[], flags = ""): Expectation {
  const [inverted, ignoreCase, unicode] = [flags.includes("^"), flags.includes("i"), flags.includes("u")];
  return { type: "class", parts, inverted, ignoreCase, unicode };
}

export const endStep: Step = (walk) => {
  if (walk.pos < walk.input.length) failWalk(walk, walk.pos, { type: "end" });
};

export const emptyStep: Step = leafStep(() => {});

/** A call of a rule at a level of precedence. */
export function levelStep(index: number, level: number): Step {
  return (walk, frame) => {
    frame.level = level;
    return (frame.step = walk.steps[index]!)(walk, frame);
  };
}

export function sequenceStep(...items: Child[]): Step {
  return (walk, frame) => (walk.pos < 0 ? undefined : items[frame.phase]);
}

export function choiceStep(...items: Child[]): Step {
  return (walk, { phase, start }) => {
    if (phase > 0 && (walk.pos !== FAILED || phase === items.length)) return;
    backtrackTo(walk, start);
    return items[phase];
  };
}

/** Alternatives that count as one class: if any matches, none has failed. */
export function mergedStep(...items: Child[]): Step {
  return scopedStep(choiceStep(...items), (walk, inner) => {
    if (walk.pos < 0) noteFailure(walk, inner.offset, undefined, inner);
  });
}

export function repeatStep(body: Child, min = 0, max: number = Infinity, delimiter?: Child): Step {
  const laterRound = delimiter === undefined ? body : sequenceStep(delimiter, body);
  return (walk, frame) => {
    const { pos } = walk;
    const { phase, mark } = frame;
    if (pos === FAILED || (phase > 0 && pos === mark && max === Infinity && laterRound === body)) {
      if (phase > min) backtrackTo(walk, mark);
    } else if (pos !== FAILED_HARD) {
      frame.mark = pos;
      if (phase < max) return phase > 0 ? laterRound : body;
      if (phase < min) walk.pos = FAILED;
    }
    return;
  };
}

/** In a Peggy file, the failure of a lookahead is not `counted`. */
export function lookaheadStep(body: Child, negative: boolean, counted?: boolean): Step {
  return scopedStep(
    body,
    (walk, _inner, { start, anchor }) => {
      const holds = walk.pos < 0 === negative;
      walk.fatal = undefined;
      backtrackTo(walk, start);
      if (!holds) failWalk(walk, counted ? anchor : -1);
    },
    NO_OFFERS,
  );
}

/** A display name. Only a message gets past it. */
export function namedStep(body: Child, description: string, mutes = 0): Step {
  const expectation: Expectation = { type: "other", description };
  return scopedStep(
    body,
    (walk, inner, { anchor, start }) => {
      const outcome = walk.pos;
      if (outcome >= 0) return;
      // What it recovered from lies behind the place of this failure.
      backtrackTo(walk, start);
      walk.pos = outcome;
      const reported = inner.message === undefined ? anchor : inner.offset;
      noteFailure(walk, reported, expectation, inner.offset === reported ? inner : undefined);
    },
    mutes,
  );
}
