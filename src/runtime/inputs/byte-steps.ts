/** What the explainer does only on bytes. */
import { FAILED, type Run } from "../core/run.js";
import { BYTE_ESCAPED, describeExpectation, expectationMessage, type Expectation } from "../errors/expectation.js";
import type { Failure, Remark } from "../errors/failure.js";
import type { LocatedError } from "../errors/located-error.js";
import { scopedStep, type ScopeCloser } from "../explainer/descend.js";
import { describeFound } from "../explainer/describe.js";
import { remarkedIn } from "../explainer/remarks.js";
import { repeatStep, sequenceStep } from "../explainer/steps-base.js";
import { afterChild, keepFailure, noteFailure, readLog, type Child, type Step, type Walk } from "../explainer/walk.js";
import { MOST_BYTES, PART_ENDS, type ByteInput } from "./bytes.js";

const END_OF_PART = "end of the part";
const AT_PART_END: Remark = { type: "reason", text: PART_ENDS };

function byteWording(expectation: Expectation): string {
  return expectation.type === "any" ? "any byte" : describeExpectation(expectation, BYTE_ESCAPED);
}

export function bytesMessage(expected: readonly Expectation[], found: string | null): string {
  return expectationMessage(expected, found, BYTE_ESCAPED);
}

function partWording(expectation: Expectation): string {
  return expectation.type === "end" ? END_OF_PART : byteWording(expectation);
}

export function describeBytes(run: Run, failure: Failure, offset: number): LocatedError {
  // The byte behind a part is not to blame.
  if (remarkedIn(failure, () => true).some(({ remark }) => remark === AT_PART_END))
    return describeFound(run, failure, offset, null, offset, partWording, false);
  const found = run.input.charAt(offset) || null;
  return describeFound(run, failure, offset, found, found ? offset + 1 : offset, byteWording, false);
}

export function caselessBytesStep(text: string): Step {
  const expectation: Expectation = { type: "literal", text, ignoreCase: true };
  const lower = (each: string): string => each.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return (walk, pos) => {
    const end = pos + text.length;
    walk.reads++;
    return lower(walk.input.slice(pos, end)) === lower(text) ? end : noteFailure(walk, pos, expectation);
  };
}

function lengthComplaint(count: number): string {
  if (Number.isNaN(count)) return "The length is no whole number.";
  // A larger one has been rounded.
  const shown = Number.isSafeInteger(count) ? ` ${count}` : "";
  return `The length${shown} is ${count < 0 ? "negative" : "more than a parse can read"}.`;
}

/** Gives the end of that many bytes, or fails. */
function passBytes(walk: Walk, pos: number, count: number): number {
  const { length } = walk.input;
  const missing = pos + count - length;
  walk.reads++;
  if (!(count >= 0 && count <= MOST_BYTES)) return noteFailure(walk, pos, undefined, undefined, lengthComplaint(count));
  if (missing <= 0) return pos + count;
  return noteFailure(walk, length, { type: "other", description: `${missing} more byte${missing > 1 ? "s" : ""}` });
}

/** Without a `count`, the log has it. */
export function takeStep(count?: number): Step {
  return (walk, pos) =>
    count === undefined ? readLog(walk, "count", ({ min }) => passBytes(walk, pos, min)) : passBytes(walk, pos, count);
}

/** As `countedStep`, for a body that takes a byte at least. */
export function fittingStep(body: Child, delimiter?: Child): Step {
  return (walk, pos) =>
    readLog(walk, "count", ({ min, max }) =>
      passBytes(walk, pos, min) < 0 ? FAILED : repeatStep(body, min, max, delimiter)(walk, pos, pos),
    );
}

const partEndStep: Step = (walk, pos) => {
  walk.reads++;
  return pos === walk.input.length ? pos : noteFailure(walk, pos, { type: "other", description: END_OF_PART });
};

/** Results depend on where the input ends, so each end has its own memos. */
function switchInput(walk: Walk, input: Walk["input"]): void {
  const memos = (walk.memosByEnd ??= new Map());
  if (walk.memos) memos.set(walk.input.length, walk.memos);
  Object.assign(walk, { input, memos: memos.get(input.length), pos: -1 });
}

export function withinStep(body: Child, count?: number): Step {
  const take = takeStep(count);
  const whole = sequenceStep(body, partEndStep);
  return (walk, start) =>
    afterChild(walk, take(walk, start, start), (partEnd) => {
      if (partEnd < 0) return partEnd;
      const outer = walk.input as ByteInput;
      const close: ScopeCloser = (_walk, end, inner) => {
        switchInput(walk, outer);
        if (end < 0) keepFailure(walk, inner, inner.offset === partEnd ? AT_PART_END : undefined);
        return end;
      };
      switchInput(walk, outer.upTo(partEnd));
      return scopedStep(whole, close)(walk, start, start);
    });
}
