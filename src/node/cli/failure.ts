import { inspect } from "node:util";
import { OptionError } from "../../core/settings.js";
import { GrammarError } from "../../ir/diagnostics.js";
import { EncodingError } from "../decode.js";
import { printProblem } from "./terminal.js";

export const EXIT = { problem: 1, wrongCall: 2 } as const;

/** A problem in a grammar, an input or a file, in words for the user. */
export class Failure extends Error {
  override name = "Failure";
}

/** The command line itself is wrong. */
export class UsageError extends Error {
  override name = "UsageError";
}

export function markFailed(): void {
  process.exitCode ||= EXIT.problem;
}

export function report(error: unknown): void {
  if (isWrongCall(error)) process.exitCode = EXIT.wrongCall;
  else markFailed();
  printProblem(describe(error));
}

/** Reports a failure and returns, so that one bad file does not hide the next. A wrong call still ends the command. */
export async function attempt(work: () => Promise<void> | void): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (isWrongCall(error)) throw error;
    report(error);
  }
}

/** Whether fex itself raised this, with a message for the user. */
export function isWorded(error: unknown): error is Error {
  return [Failure, EncodingError, GrammarError, UsageError, OptionError].some((kind) => error instanceof kind);
}

/** Anything can be thrown. Only FEX_DEBUG shows its stack. */
export function describeThrown(thrown: unknown): string {
  if (thrown instanceof Error && !process.env.FEX_DEBUG) return `${thrown.name}: ${thrown.message}`;
  return inspect(thrown, { depth: 1, breakLength: Infinity });
}

function isWrongCall(error: unknown): boolean {
  return error instanceof UsageError || error instanceof OptionError;
}

function describe(error: unknown): string {
  if (error instanceof GrammarError) return error.message;
  if (isWorded(error)) return `error: ${error.message}`;
  return `error: Unexpected ${describeThrown(error)}\nnote: Set FEX_DEBUG=1 to see where it was thrown.`;
}
