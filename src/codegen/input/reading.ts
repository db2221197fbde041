/** All of a generated parser that depends on its kind of input. The rest of the generator asks here. */
import type { Dialect } from "../../ir/dialect.js";
import type { Decoding } from "../../ir/input.js";
import type { NodeOf } from "../../ir/nodes.js";
import type { Ranges } from "../../ir/ranges.js";
import type { Register } from "../module-scope.js";
import type { Condition, Selector } from "./conditions.js";

/** The value of a stretch of the input. */
export interface Excerpt {
  code: string;
  type: string;
  isText?: true;
}

/** A `source` is the register `units`, or a local copy of it. It is a function, since only a copy that is used is made. */
export interface Reading {
  // ---- The module

  /** Of the argument of `parse`, of what `$e` gives, of a stream's source, and of the runtime's `Run.input`. */
  types: { input: string; match: string; chunks: string; opened: string };
  /** Further declarations of types. */
  aliases(): string[];
  /** The runtime's input, of the parameters `input` and `options`; and its `Feed`, of `chunks` and `options`. */
  open(): string;
  feed(): string;
  registers: Register[];
  /** The statement that goes on with the input that a per-parse block has assigned. */
  replaceBy(input: string): string;
  errors: { class: Dialect["errors"]["class"]; describe: string; message: string };
  /** Further members of the engine. */
  engine: string[];
  /** For the engine: finds the next of these units. */
  seek(first: Ranges): string;

  // ---- The fast path

  /** The register that holds the units. */
  units: string;
  /** It is a string, whose own methods may be used. */
  isString: boolean;
  /** All that `peek` can give. */
  possible: Ranges;
  /** Where the visible input ends. */
  end: string;
  /** The next unit, or -1 at the end. Reading past the end would make the engine deoptimize. */
  peek(source: () => string): string;
  /** Tests for a literal's units after the first. Each is true if one differs. */
  laterMismatches(source: () => string, text: string): string[];
  /** Whether a text that is known only during the parse comes next. */
  hasText(text: string): string;
  /** One character back from `pos`, or -1. */
  previous: string;
  /** The text of the unit before `pos`. */
  lastUnit(): Excerpt;
  between(source: () => string, start: () => string, end: string, as?: Decoding): Excerpt;
  /** The call that matches a label's value again. On text, there is none. */
  sameAs?(label: string): string;
  /** The statement that logs the bounds of a computed count. */
  logCount(min: number | string, max: number | string): string;
  condition(set: Ranges, possible: Ranges): Condition;
  selectors: Selector[];

  // ---- The explainer

  classStep(node: NodeOf<"class">, isReported: boolean): string;
  caselessStep(node: NodeOf<"caseless">): string;
  sameStep: string;
}

export const logCount: Reading["logCount"] = (min, max) =>
  `$run.log.push({ kind: "count", min: ${min}, max: ${max} });`;
