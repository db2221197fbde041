import type { Alphabet } from "../../ir/alphabet.js";
import type { Input } from "../../ir/input.js";
import {
  covers,
  difference,
  END_OF_INPUT,
  intersection,
  overlaps,
  single,
  union,
  type Ranges,
} from "../../ir/ranges.js";
import { tokenPartsOf } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import { classText, form } from "../explainer/steps-text.js";
import { copyOf } from "../grammar-code/copy.js";
import type { CodeLayout } from "../grammar-code/layout.js";
import type { ModuleScope } from "../module-scope.js";
import { blockComment, quote, TOKEN_TYPE } from "../text.js";
import { arrayReading } from "./arrays.js";
import { conditionFor, joinConditions, scaleOf, type Condition, type Scale, type Selector } from "./conditions.js";
import { logCount, type Reading } from "./reading.js";

const AT_END = single(END_OF_INPUT);

export function tokenReading(
  scope: ModuleScope,
  layout: CodeLayout,
  root: Unit,
  input: Input & { kind: "tokens" },
): Reading {
  const { alphabet } = input;
  const table = new TokenTable(scope, alphabet);
  const reader = readerOf(scope, layout, root, alphabet);
  const untyped = root.file.dialect.typed ? "unknown" : "any";
  return arrayReading(scope, {
    types: {
      input: `readonly ${TOKEN_TYPE}[]`,
      match: `${TOKEN_TYPE}[]`,
      chunks: `ChunkSource<${TOKEN_TYPE} | readonly ${TOKEN_TYPE}[]>`,
      opened: `TokenInput<${TOKEN_TYPE}>`,
    },
    aliases: () => [`declare type ${TOKEN_TYPE} = ${input.type ? layout.writtenType(input.type) : untyped};`],
    array: "Uint16Array",
    alphabet: alphabet.units,
    open: (given, options) => `openTokens(${given}, ${options}, ${reader})`,
    feed: () => `tokenFeed(chunks, options, ${reader})`,
    errors: { class: "ParseError", describe: "describeTokens", message: "expectationMessage" },
    engine: [],
    logCount,
    label: String,
    between: (_source, start, end, as) =>
      as === "item"
        ? { code: `${scope.input}[${end} - 1]`, type: "unknown" }
        : { code: `${scope.input}.slice(${start()}, ${end})`, type: `${TOKEN_TYPE}[]` },
    sameAs: (label) => `matchSameTokens($run, ${label}, pos)`,
    condition: (set, possible) => table.condition(set, possible),
    selectors: table.selectors,
    classStep(node, isReported) {
      if (node.expectation?.type !== "other") return classText(node, isReported, input);
      const kind = node.expectation.description;
      return form("kind", alphabet.kindMask, alphabet.columnOf(kind), quote(kind));
    },
    sameStep: form("counted", "sameTokenStep"),
  });
}

/** The runtime's `TokenReader`. */
function readerOf(
  scope: ModuleScope,
  layout: CodeLayout,
  root: Unit,
  { texts, lowered, kinds, kindBits }: Alphabet,
): string {
  const lists = [texts, lowered, kinds].map((names) => `[${names.map(quote).join(", ")}]`);
  const alphabet = scope.constant("$alphabet", `tokenAlphabet(${lists.join(", ")}, ${kindBits})`);
  const objects = tokenPartsOf(root, "fields").map((place) => {
    const object = `{ ${copyOf(scope, place, "body")} } satisfies TokenFields<${TOKEN_TYPE}>`;
    return layout.declare(place.file, "$tokenFields", object);
  });
  const spread = objects.toReversed().map((name) => `...${name}`);
  return `{ alphabet: ${alphabet}, fields: ${objects.length === 1 ? objects[0] : `{${spread.join(", ")}}`} }`;
}

/** Tests a unit by its row, which is the token's text, and by its column, which is its kind. */
class TokenTable {
  readonly selectors: Selector[];
  readonly #alphabet: Alphabet;
  readonly #rows: Scale;
  readonly #columns: Scale;

  constructor(scope: ModuleScope, alphabet: Alphabet) {
    const scale = (what: string, nameOf: (value: number) => string): Scale =>
      scaleOf(
        scope,
        (value) => `${value} ${blockComment(value < 0 ? "end" : nameOf(value))}`,
        () => what,
      );
    this.#alphabet = alphabet;
    this.#rows = scale("texts of tokens", (row) => alphabet.nameOfRow(row));
    this.#columns = scale("kinds of tokens", (column) => alphabet.nameOfColumn(column));
    this.selectors = [
      { of: this.#rowOf, valuesOf: (set, possible) => this.#decidingRows(set, possible), label: this.#rows.label },
      {
        of: this.#columnOf,
        valuesOf: (set, possible) => this.#decidingColumns(set, possible),
        label: this.#columns.label,
      },
    ];
  }

  condition(set: Ranges, possible: Ranges): Condition {
    const { rows: allRows, columns: allColumns } = this.#alphabet;
    const ofRows = (rows: Ranges, among: Ranges): Condition =>
      through(conditionFor(rows, among, this.#rows), this.#rowOf);
    const ofColumns = (columns: Ranges, among: Ranges): Condition =>
      through(conditionFor(columns, among, this.#columns), this.#columnOf);
    const [rows, columns] = [this.#decidingRows(set, possible), this.#decidingColumns(set, possible)];
    if (rows) return ofRows(rows, this.#rowsIn(possible));
    if (columns) return ofColumns(columns, this.#columnsIn(possible));
    const blocks = this.#alphabet.blocksOf(set).map((block) => {
      const among = covers(block.columns, single(this.#alphabet.kindMask)) ? union(allRows, AT_END) : allRows;
      return joinConditions("all", [ofRows(block.rows, among), ofColumns(block.columns, allColumns)]);
    });
    return joinConditions("any", [...blocks, ofRows(intersection(set, AT_END), union(allRows, AT_END))]);
  }

  readonly #rowOf = (unit: string): string =>
    this.#alphabet.kindBits > 0 ? `(${unit} >> ${this.#alphabet.kindBits})` : unit;

  readonly #columnOf = (unit: string): string => `(${unit} & ${this.#alphabet.kindMask})`;

  #rowsIn(set: Ranges): Ranges {
    return this.#alphabet.blocksOf(set).reduce((all, { rows }) => union(all, rows), intersection(set, AT_END));
  }

  #columnsIn(set: Ranges): Ranges {
    const end = overlaps(set, AT_END) ? single(this.#alphabet.kindMask) : [];
    return this.#alphabet.blocksOf(set).reduce((all, { columns }) => union(all, columns), end);
  }

  #decidingRows(set: Ranges, possible: Ranges): Ranges | undefined {
    const rows = this.#rowsIn(intersection(set, possible));
    return overlaps(rows, this.#rowsIn(difference(possible, set))) ? undefined : rows;
  }

  #decidingColumns(set: Ranges, possible: Ranges): Ranges | undefined {
    const columns = this.#columnsIn(intersection(set, possible));
    return overlaps(columns, this.#columnsIn(difference(possible, set))) ? undefined : columns;
  }
}

function through({ reads, write }: Condition, part: (unit: string) => string): Condition {
  return { reads, write: (unit, wanted) => write(() => part(unit()), wanted) };
}
