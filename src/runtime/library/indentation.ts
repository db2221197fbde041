import { TEST_FAILED, TEST_PASSED, type LoggedIndentation } from "../core/log.js";
import { reachEnd } from "../core/matching.js";
import { FAILED, type Run } from "../core/run.js";

const IN_PRESENT_BLOCK: LoggedIndentation = { kind: "indentation", block: "present" };
const IN_OUTER_BLOCK: LoggedIndentation = { kind: "indentation", block: "outer" };
const IN_NO_BLOCK: LoggedIndentation = { kind: "indentation", block: "none" };

export const MISALIGNED = "The indentation of this line matches no open block.";

export function indentationEnd(input: string, start: number): number {
  let pos = start;
  while (input[pos] === " " || input[pos] === "\t") pos++;
  return pos;
}

export function indentationAt(run: Run<string>, pos: number): string {
  const end = indentationEnd(run.input, pos);
  if (end === run.input.length) reachEnd(run);
  return run.input.slice(pos, end);
}

/** A tab never stands for spaces. */
export function isDeeperThan(found: string, outer: string): boolean {
  return found.length > outer.length && found.startsWith(outer);
}

/** The indentation at `pos`, if it goes on from `outer`. */
export function deeperIndentation(run: Run<string>, outer: string, pos: number): string | undefined {
  const found = indentationAt(run, pos);
  const isDeeper = isDeeperThan(found, outer);
  run.log.push(isDeeper ? TEST_PASSED : TEST_FAILED);
  return isDeeper ? found : undefined;
}

export function matchIndentation(run: Run<string>, wanted: string, pos: number): number {
  const found = indentationAt(run, pos);
  run.log.push(found === wanted ? IN_PRESENT_BLOCK : wanted.startsWith(found) ? IN_OUTER_BLOCK : IN_NO_BLOCK);
  return found === wanted ? pos + found.length : FAILED;
}
