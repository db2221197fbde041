import type { Expectation } from "../errors/expectation.js";
import type { Failure } from "../errors/failure.js";
import type { LocatedError } from "../errors/located-error.js";
import { indexText, locationIn, type InputIndex, type Locator, type SourceLocation } from "../errors/location.js";
import type { Finding } from "./findings.js";
import type { Log } from "./log.js";

/** A compiled rule: from a position to the next one, or to one of the two failures. */
export type Matcher = (pos: number) => number;

export const FAILED = -1;
export const FAILED_HARD = -2;

/** Bytes or tokens, with as much of a string's methods as the runtime reads its input by. */
export interface ArrayInput extends Locator {
  readonly length: number;
  charCodeAt(pos: number): number;
  codePointAt(pos: number): number;
  charAt(pos: number): string;
  slice(start: number, end?: number): string;
  startsWith(text: string, pos: number): boolean;
  indexOf(text: string, from: number): number;
  upTo(end: number): ArrayInput;
  itemsBetween(start: number, end: number): unknown;
}

export type AnyInput = string | ArrayInput;

export interface BaseOptions {
  startRule?: string | undefined;
  /** What errors call the input. */
  grammarSource?: unknown;
}

/** A way into the grammar, for the compiled code and, as a place in its table, for the explainer. */
export interface Route {
  matcher: Matcher;
  step: number;
}

export interface StartPoint {
  name: string;
  whole: Route;
  /** The rest is there only for the extras that need it. */
  prefix?: Route;
  /** Finds the next unit that a match can start with, or else the end. */
  seek?(input: AnyInput, from: number): number;
  skip?: Matcher;
  rest?: Route;
  dryRun?: Matcher;
  check?: Matcher;
  /** Whether the explainer needs the log of a run of the compiled code. */
  replays?: boolean;
}

/** What the runtime needs of one generated parser. */
export interface Engine<Fault extends LocatedError = LocatedError> {
  starts: StartPoint[];
  /** Runs compiled code with the parser's variables set for `run`, and leaves the value there. */
  execute(run: Run, matcher: Matcher, at: number): number;
  /** Builds the explainer's table, which is then kept in `steps`. Only the explainer knows what is in it. */
  table(): unknown[];
  steps?: unknown[];
  /** A second table, whose steps remember outcomes without failures. */
  commentSteps?: unknown[];
  /** The grammar as the machine that builds trees runs it, once that has been built. */
  treeGrammar?: unknown;
  Fault: new (
    message: string,
    expected: Expectation[] | null,
    found: string | null,
    location: SourceLocation,
    index: InputIndex,
  ) => Fault;
  describe(run: Run, failure: Failure, offset: number): LocatedError;
  message(expected: readonly Expectation[], found: string | null): string;
  /** Only in a grammar that recovers. */
  addRecovered?(errors: LocatedError[], findings: Finding | undefined): LocatedError[];
  onlyLineFeeds?: boolean;
  readsArrays?: boolean;
  newLog?(): Log;
  /** For streams: the grammar's code asks for lines and columns. */
  locates?: boolean;
  /** An action may assign to `input`. The explainer walks the old text, and so may not be able to follow the log. */
  replacesInput?: boolean;
  trace?(run: Run, step: number, at: number): void;
}

/** One run of the compiled code. */
export interface Run<Input extends AnyInput = AnyInput> {
  engine: Engine;
  input: Input;
  options: BaseOptions;
  index: InputIndex | undefined;
  value: unknown;
  /** What the explainer cannot work out by itself, in the order in which it will ask. */
  log: Log;
  findings: Finding | undefined;
  /** Tells this parser's own `error()` from any other exception. */
  raised: LocatedError | undefined;
  raisedAt: number;
  /** Set while more input may follow. Of text, it is the input, and a character that stands for the rest. */
  partial: string | undefined;
  /** For each line that the explainer has seen a block take, 1 at the end of its indentation. */
  alignedLines?: Uint8Array;
}

export function newRun<Input extends AnyInput>(
  engine: Engine,
  input: Input,
  options: BaseOptions | undefined,
  index?: InputIndex,
): Run<Input> {
  if (engine.readsArrays) index ??= input as ArrayInput;
  else if (typeof input !== "string") throw new TypeError(`The input must be a string, not ${typeof input}.`);
  return {
    engine,
    input,
    options: options ?? {},
    index,
    value: undefined,
    log: engine.newLog?.() ?? [],
    findings: undefined,
    raised: undefined,
    raisedAt: -1,
    partial: undefined,
  };
}

export function startPointOf({ engine: { starts }, options: { startRule } }: Run): StartPoint {
  const start = startRule ? starts.find(({ name }) => name === startRule) : starts[0];
  if (!start) throw new Error(`Can't start parsing from rule "${startRule}".`);
  return start;
}

export function indexOfRun(run: Run): InputIndex {
  return (run.index ??= indexText(run.input as string, run.options.grammarSource, run.engine.onlyLineFeeds));
}

export function locateIn(run: Run, start: number, end: number): SourceLocation {
  return locationIn(indexOfRun(run), start, end);
}

export function faultIn(
  run: Run,
  message: string,
  expected: Expectation[] | null,
  found: string | null,
  location: SourceLocation,
): LocatedError {
  return new run.engine.Fault(message, expected, found, location, indexOfRun(run));
}

/** For a per-parse block that assigns to `input`. */
export function replaceInput(run: Run, input: AnyInput): void {
  if (input !== run.input) Object.assign(run, { input, index: run.engine.readsArrays && input });
}
