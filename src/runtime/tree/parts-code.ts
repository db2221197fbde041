/** The parts for the code that steers a parse, and for the values that it reads. */
import { firstTokenAt, labelText } from "../core/matching.js";
import { noteFailure } from "../explainer/walk.js";
import { UNKNOWN_VALUE } from "./changes.js";
import { linkInFrame, linkPart } from "./linking.js";
import {
  backtrack,
  bindVariable,
  boundValue,
  FrameSite,
  lookTo,
  setProgress,
  type Machine,
  type Part,
} from "./machine.js";
import { takeAnchor } from "./parts-notes.js";
import { literalPart } from "./parts-terminals.js";

/** Where a span starts. As an object of its own, it equals no other: the text after it may differ. */
class SpanMark {
  declare pos: number;

  constructor(pos: number) {
    this.pos = pos;
  }
}

export interface CodePlan {
  args?: number[];
  /** The variable for the start of its span, and whether skipped text may follow that. */
  span?: [variable: number, isRecorded: boolean];
  /** It asks for offsets or lines. */
  isPinned?: boolean;
}

/** A slice would keep the whole text alive for as long as a subtree depends on the value. */
export function copyOfText(input: string, start: number, end: number): string {
  return ` ${input.slice(start, end)}`.slice(1);
}

export const markPart: Part = { link: (next) => (m) => ((m.value = new SpanMark(m.pos)), next) };

export function textPart(body: Part): Part {
  return {
    link: (next, explains) =>
      linkInFrame(
        body,
        explains,
        new FrameSite("other"),
        (m, { pos }) => ((m.value = copyOfText(m.input, pos, m.pos)), next),
      ),
  };
}

export function bindPart(variable: number): Part {
  return { link: (next) => (m) => (bindVariable(m, variable, m.value), next) };
}

function spanStartIn(m: Machine, { span }: CodePlan): number {
  const mark = span && boundValue(m, span[0]);
  if (!(mark instanceof SpanMark)) return m.pos;
  return span![1] ? firstTokenAt(m.skips, mark.pos, m.pos) : mark.pos;
}

/** Gives a value. Whatever the code throws ends the run, as it would end `parse`. */
export function valuePart(code: (values: never[], from: number, to: number) => unknown, plan: CodePlan = {}): Part {
  const { args = [], isPinned } = plan;
  return {
    link: (next) => (m) => {
      if (m.isEnding) return next;
      const values = args.map((arg) => boundValue(m, arg));
      if (values.includes(UNKNOWN_VALUE)) return ((m.value = UNKNOWN_VALUE), next);
      const { readState, writeState } = m.grammar;
      if (isPinned && m.pos > m.pinnedAt) m.pinnedAt = m.pos;
      writeState?.(m.progress.state as never);
      try {
        m.value = code(values as never[], spanStartIn(m, plan), m.pos);
      } catch (error) {
        m.thrown = { error, at: m.pos };
        return undefined;
      }
      const state = readState?.();
      if (state !== m.progress.state) setProgress(m, { ...m.progress, state });
      return next;
    },
  };
}

/** Goes by the value before it. In the library, the value of a negative predicate says what is wrong. */
export function testPart(code: Part, negative: boolean, counted = false, complains = false): Part {
  return {
    link: (next, explains) =>
      linkPart(
        code,
        (m) => {
          const anchor = takeAnchor(m);
          if (!m.value === negative || m.value === UNKNOWN_VALUE || m.isEnding) return next;
          if (complains && explains) m.walk.complaint = m.value as string;
          if (counted) noteFailure(m.walk, anchor);
          return backtrack(m);
        },
        explains,
      ),
  };
}

/** Moves to the offset that is the value before it. */
export const jumpPart: Part = {
  link: (next) => (m) => {
    if (m.isEnding) return next;
    const to = Math.max(0, Math.min(Math.trunc(Number(m.value)) || 0, m.input.length));
    lookTo(m, to + 1);
    return to > m.changeAt ? backtrack(m) : ((m.pos = to), next);
  },
};

export function samePart(variable: number): Part {
  return {
    link: (next, explains) => (m) => {
      const value = boundValue(m, variable);
      const text = (m.value = value === UNKNOWN_VALUE ? "" : labelText(value));
      return text === "" ? next : linkPart(literalPart(text), next, explains);
    },
  };
}
