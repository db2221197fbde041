/** The explainer's steps for plain PEG. */
import type { Expectation } from "./expectation.js";
import { matchPattern } from "./matching.js";
import { FAILED, FAILED_HARD } from "./run.js";
import { backtrackTo, failWalk, NO_OFFERS, noteFailure, scopedStep, type Step } from "./walk.js";

export function literalStep(text: string): Step {
  const expectation: Expectation = { type: "literal", text, ignoreCase: false };
  return (walk, frame) => {
    walk.listener?.literal?.(text, false, frame);
    if (walk.input.startsWith(text, walk.pos)) walk.pos += text.length;
    else failWalk(walk, walk.pos, expectation);
  };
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

/** One member of a set, which is given as for `memberTable`. */
export function setStep(gaps: number[], expectation?: Expectation, codePoints?: boolean): Step {
  return (walk) => {
    const { input, pos } = walk;
    const code = pos >= input.length ? -1 : codePoints ? input.codePointAt(pos)! : input.charCodeAt(pos);
    let passed = 0;
    for (let boundary = -1; passed < gaps.length && (boundary += gaps[passed]!) <= code;) passed++;
    if (passed % 2) walk.pos += code > 0xffff ? 2 : 1;
    else failWalk(walk, pos, expectation);
  };
}

/** A loop over one character, which needs no frame for each round. */
export function spanStep(character: Step, min = 0): Step {
  return (walk, frame) => {
    let end;
    do {
      end = walk.pos;
      character(walk, frame);
    } while (walk.pos >= 0);
    if (end - frame.start >= min) walk.pos = end;
  };
}

/** `flags` has `^` if the class is inverted, `i` if it ignores case, and `u` if messages show it as Unicode. */
export function writtenClass(parts: (string | [string, string])[], flags = ""): Expectation {
  const [inverted, ignoreCase, unicode] = [flags.includes("^"), flags.includes("i"), flags.includes("u")];
  return { type: "class", parts, inverted, ignoreCase, unicode };
}

export const endStep: Step = (walk) => {
  if (walk.pos < walk.input.length) failWalk(walk, walk.pos, { type: "end" });
};

export const emptyStep: Step = () => {};

export function ruleStep(index: number, level = 0): Step {
  return (walk, frame) => {
    frame.level = level;
    return (frame.step = walk.steps[index]!)(walk, frame);
  };
}

export function sequenceStep(...items: Step[]): Step {
  return (walk, frame) => (walk.pos < 0 ? undefined : items[frame.phase]);
}

export function choiceStep(...items: Step[]): Step {
  return (walk, { phase, start }) => {
    if (phase > 0 && (walk.pos !== FAILED || phase === items.length)) return;
    backtrackTo(walk, start);
    return items[phase];
  };
}

export function repeatStep(body: Step, min = 0, max = Infinity, delimiter?: Step): Step {
  const laterRound = delimiter ? sequenceStep(delimiter, body) : body;
  return (walk, frame) => {
    const { pos } = walk;
    const { phase, mark } = frame;
    if (pos === FAILED || (phase > 0 && pos === mark && max === Infinity && !delimiter)) {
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
export function lookaheadStep(body: Step, negative: boolean, counted?: boolean): Step {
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
export function namedStep(body: Step, description: string, mutes = 0): Step {
  const expectation: Expectation = { type: "other", description };
  return scopedStep(
    body,
    (walk, inner, { anchor }) => {
      if (walk.pos >= 0) return;
      const reported = inner.message === undefined ? anchor : inner.offset;
      noteFailure(walk, reported, expectation, inner.offset === reported ? inner : undefined);
    },
    mutes,
  );
}
