/** The explainer's steps that read the input. */
import { matchPattern } from "../core/matching.js";
import type { Expectation } from "../errors/expectation.js";
import { WIDE_SLOT } from "./descend.js";
import { noteFailure, type Step } from "./walk.js";

export function literalStep(text: string): Step {
  const expectation: Expectation = { type: "literal", text, ignoreCase: false };
  const slot = Math.min(text.charCodeAt(0), WIDE_SLOT);
  return (walk, pos, anchor) => {
    walk.listener?.literal?.(text, false, anchor);
    if (walk.slot === slot && (slot === WIDE_SLOT || text.length > 1)) walk.reads++;
    return walk.input.startsWith(text, pos) ? pos + text.length : noteFailure(walk, pos, expectation);
  };
}

/** For a pattern that takes one character. Only text has patterns. */
export function patternStep(pattern: RegExp, expectation?: Expectation): Step {
  return (walk, pos) => {
    const end = matchPattern(pattern, walk.input as string, pos);
    if (walk.slot === WIDE_SLOT) walk.reads++;
    return end < 0 ? noteFailure(walk, pos, expectation) : end;
  };
}

export function regexStep(pattern: RegExp, description: string): Step {
  const step = patternStep(pattern, { type: "other", description });
  return (walk, pos) => {
    walk.reads++;
    return step(walk, pos, pos);
  };
}

export function caselessStep(text: string, pattern: RegExp): Step {
  const step = patternStep(pattern, { type: "literal", text, ignoreCase: true });
  const first = text.charCodeAt(0);
  return (walk, pos, anchor) => {
    walk.listener?.literal?.(text, true, anchor);
    // The two cases of an ASCII letter differ in one bit.
    if (first >= WIDE_SLOT || (first | 32) === (walk.slot | 32)) walk.reads++;
    return step(walk, pos, pos);
  };
}

/** The set is given as for `memberTable`. */
export function setStep(gaps: number[], expectation?: Expectation, codePoints?: boolean): Step {
  const boundariesUpTo = (code: number): number => {
    let passed = 0;
    for (let boundary = -1; passed < gaps.length && (boundary += gaps[passed]!) <= code;) passed++;
    return passed;
  };
  const tellsWideApart = boundariesUpTo(WIDE_SLOT) < boundariesUpTo(0xffff);
  return (walk, pos) => {
    const { input } = walk;
    const code = pos >= input.length ? -1 : codePoints ? input.codePointAt(pos)! : input.charCodeAt(pos);
    if (code >= WIDE_SLOT && tellsWideApart) walk.reads++;
    return boundariesUpTo(code) % 2 ? pos + (code > 0xffff ? 2 : 1) : noteFailure(walk, pos, expectation);
  };
}

/** `flags` has `^` if the class is inverted, `i` if it ignores case, and `u` if messages show it as Unicode. */
export function writtenClass(parts: (string | [string, string])[], flags = ""): Expectation {
  const [inverted, ignoreCase, unicode] = [flags.includes("^"), flags.includes("i"), flags.includes("u")];
  return { type: "class", parts, inverted, ignoreCase, unicode };
}

export function endStep(): Step {
  const expectation: Expectation = { type: "end" };
  return (walk, pos) => (pos < walk.input.length ? noteFailure(walk, pos, expectation) : pos);
}
