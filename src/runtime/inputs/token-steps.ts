/** What the explainer does only on tokens. */
import { locateIn, type Run } from "../core/run.js";
import { describeExpectation, type Expectation } from "../errors/expectation.js";
import type { Failure } from "../errors/failure.js";
import type { LocatedError } from "../errors/located-error.js";
import { WIDE_SLOT } from "../explainer/descend.js";
import { describeFound } from "../explainer/describe.js";
import { noteFailure, readLog, type Step } from "../explainer/walk.js";

function tokenWording(expectation: Expectation): string {
  return expectation.type === "any" ? "any token" : describeExpectation(expectation);
}

export function describeTokens(run: Run, failure: Failure, offset: number): LocatedError {
  const found = offset < run.input.length ? run.input.charAt(offset) : null;
  const error = describeFound(run, failure, offset, found, found === null ? offset : offset + 1, tokenWording);
  if (error.opener) {
    // A bracket is one token, however long its text is.
    const at = error.opener.location.start.offset - run.index!.origin.offset;
    error.opener.location = locateIn(run, at, at + 1);
  }
  return error;
}

/** `kind` is what the bits of `mask` must be in the token's unit. */
export function kindStep(mask: number, kind: number, description: string): Step {
  const expectation: Expectation = { type: "other", description };
  return (walk, pos) => {
    if (walk.slot === WIDE_SLOT) walk.reads++;
    return (walk.input.charCodeAt(pos) & mask) === kind ? pos + 1 : noteFailure(walk, pos, expectation);
  };
}

export const sameTokenStep: Step = (walk, pos) =>
  readLog(walk, "text", ({ text }) =>
    readLog(walk, "test", ({ passed }) =>
      passed ? pos + 1 : noteFailure(walk, pos, { type: "literal", text, ignoreCase: false }),
    ),
  );
