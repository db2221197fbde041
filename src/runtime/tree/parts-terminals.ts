/** The parts that read the input. The explainer's steps say what each matches and expects. */
import { matchPattern } from "../core/matching.js";
import { FAILED } from "../core/run.js";
import { ALL_IGNORED } from "../errors/failure.js";
import { endStep, literalStep } from "../explainer/steps-terminals.js";
import type { Step, Walk } from "../explainer/walk.js";
import { backtrack, lookTo, type Machine, type Part, type Scan } from "./machine.js";

/** `look` notes how far the step looks. */
function terminalPart(step: Step, look: (m: Machine, pos: number, end: number) => void, scan?: Scan): Part {
  const match: Scan = (m, pos) => {
    const end = step(m.walk, pos, pos);
    look(m, pos, end);
    return end;
  };
  return {
    scan: scan ?? match,
    link: (next) => (m) => {
      const end = match(m, m.pos);
      if (end < 0) return backtrack(m);
      m.pos = end;
      return next;
    },
  };
}

/** For a step that looks at no more than `width` units. */
export function boundedPart(step: Step, width: number, scan?: Scan): Part {
  return terminalPart(step, (m, pos) => lookTo(m, pos + width), scan);
}

export function literalPart(text: string): Part {
  const first = text.charCodeAt(0);
  return {
    text,
    // A step for each place, as the explainer has. The order of what is expected depends on that.
    link: (next, explains) => boundedPart(literalStep(text), text.length).link(next, explains),
    scan(m, pos) {
      const { input } = m;
      const starts = pos < input.length && input.charCodeAt(pos) === first;
      lookTo(m, starts ? pos + text.length : pos + 1);
      return starts && (text.length === 1 || input.startsWith(text, pos)) ? pos + text.length : FAILED;
    },
  };
}

/** For a step that takes one character. */
export function classPart(step: Step): Part {
  const matches = (code: number): number =>
    Number(step({ input: String.fromCharCode(code), failure: ALL_IGNORED } as Walk, 0, 0) > 0);
  const units = Uint8Array.from({ length: 128 }, (_, code) => matches(code));
  const part = boundedPart(step, 2, (m, pos) => {
    const code = pos < m.input.length ? m.input.charCodeAt(pos) : -1;
    lookTo(m, code < 128 ? pos + 1 : pos + 2);
    return code >= 128 ? step(m.walk, pos, pos) : code >= 0 && units[code] === 1 ? pos + 1 : FAILED;
  });
  return { ...part, units };
}

export const endPart: Part = boundedPart(endStep(), 1);

/** How far `^` and `\b` look back. */
const REGEX_MARGIN = 2;

/** The probe tells whether the regular expression looks past the end of a text. It is asked of ever longer ones. */
export function regexPart(step: Step, probe: RegExp): Part {
  return terminalPart(step, (m, pos, end) => {
    const from = Math.max(pos - REGEX_MARGIN, 0);
    const looksPast = (to: number): boolean =>
      matchPattern(probe, `${m.input.slice(from, to)}\uffff`, pos - from) > to - from;
    let to = Math.max(pos, end) + 2;
    while (to <= m.input.length && looksPast(to)) to += to - pos;
    lookTo(m, Math.min(to, m.input.length) + 1);
  });
}
