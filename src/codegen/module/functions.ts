/** The functions that a parser exports. Each hands its arguments to the runtime. */
import type { Extra } from "../../ir/options.js";
import type { Reading } from "../input/reading.js";

export interface OfferedFunction {
  /** The extra that it comes with, if it is not always there. */
  extra?: Extra;
  doc: string;
  name: string;
  params: string;
  result: string;
  /** The expression that it returns. */
  body: string;
  /** It parses nothing, and so has no start rule. */
  takesValue?: true;
}

/** The text that differs from parser to parser. */
export interface Signature {
  value: string;
  /** The parameter, with its type. */
  options: string;
  error: string;
  node: string;
  visitor: string;
  tree: string;
}

export function offeredFunctions(
  extras: readonly Extra[],
  reading: Reading,
  { value, options, error, node, visitor, tree }: Signature,
): OfferedFunction[] {
  const { types, isString } = reading;
  const [input, opened] = [`input: ${types.input}, ${options}`, reading.open()];
  const tryParse = `tryParseWith<${value}, ${error}>($engine, ${opened}, options)`;
  const all: OfferedFunction[] = [
    {
      doc: "Returns the value of the whole input, or throws a `ParseError`.",
      name: "parse",
      params: input,
      result: value,
      body: `valueOrThrow(${tryParse})`,
    },
    {
      doc: "As `parse`, but returns the errors.",
      name: "tryParse",
      params: input,
      result: `ParseOutcome<${value}, ${error}>`,
      body: tryParse,
    },
    {
      extra: "search",
      doc: "Whether `parse` would succeed.",
      name: "accepts",
      params: input,
      result: "boolean",
      body: `acceptsWith($engine, ${opened}, options)`,
    },
    {
      extra: "search",
      doc: "The match that starts at `at`; it need not reach the end.",
      name: "match",
      params: `${input} & { at?: number }`,
      result: `SearchMatch<${value}> | null`,
      body: `matchWith($engine, ${opened}, options, options?.at)`,
    },
    {
      extra: "search",
      doc: "Every match that is not empty, from left to right.",
      name: "matches",
      params: input,
      result: `Generator<SearchMatch<${value}>, void>`,
      body: `matchesWith($engine, ${opened}, options)`,
    },
    {
      extra: "search",
      doc: "The input with every match replaced.",
      name: "replace",
      params: `input: string, replacer: (value: ${value}, span: { start: number; end: number }) => string, ${options}`,
      result: "string",
      body: `replaceWith($engine, ${opened}, replacer, options)`,
    },
    {
      extra: "search",
      doc: "As `parse`, for a part of the input. Positions are those of the whole.",
      name: "parseRange",
      params: `input: ${types.input}, start: number, end: number, ${options}`,
      result: value,
      body: `parseRangeWith($engine, ${opened}, start, end, options)`,
    },
    {
      extra: "comments",
      doc: "As `parse`, but also returns the comments that were skipped, in order.",
      name: "parseWithComments",
      params: input,
      result: `{ value: ${value}; comments: ParsedComment${isString ? "" : `<${types.match}>`}[] }`,
      body: `parseCommented($engine, ${opened}, options)`,
    },
    {
      extra: "walk",
      doc: "Visits each node in a value: depth first, parents first, in source order.",
      name: "walk",
      params: `value: unknown, visitor: ${visitor}`,
      result: "void",
      body: "visitWith($nodes, value, visitor)",
      takesValue: true,
    },
    {
      extra: "walk",
      doc: "The nearest nodes inside a node, in source order.",
      name: "childrenOf",
      params: "node: unknown",
      result: `${node}[]`,
      body: "childrenWith($nodes, node)",
      takesValue: true,
    },
    {
      extra: "tree",
      doc: "A syntax tree that holds every character, also of input with errors, and that can be edited.",
      name: "parseTree",
      params: input,
      result: tree,
      body: "parseTreeWith($engine, $treeGrammar, input, options)",
    },
    {
      extra: "complete",
      doc: "What could be typed at the cursor, best first.",
      name: "complete",
      params: `textBeforeCursor: string, ${options} & { limit?: number }`,
      result: "Completion[]",
      body: "completeWith($engine, textBeforeCursor, options, options?.limit)",
    },
    {
      extra: "stream",
      doc: "One value for each match of the start rule in a stream.",
      name: "parseEach",
      params: `chunks: ${types.chunks}, ${options}`,
      result: `AsyncGenerator<${value}, void>`,
      body: `parseEachWith($engine, ${reading.feed()}, options)`,
    },
  ];
  return all.filter(({ extra, name }) => (!extra || extras.includes(extra)) && (isString || name !== "replace"));
}
