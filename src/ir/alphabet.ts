/**
 * Gives each token a unit, so that a test of its text or of its kind is a class, and all that works on classes works on
 * tokens. A unit is a cell of a table. Its high bits are the row, for the text, and its low bits the column, for the kind.
 * Row 0 and column 0 are for all that the grammar does not name.
 */
import { quoteForMessage, type Expectation } from "../runtime/errors/expectation.js";
import { CODE_UNITS, covers, fromMembers, fromSpans, spansOf, type Ranges } from "./ranges.js";

/** The cells where some rows meet some columns. */
export interface Block {
  rows: Ranges;
  columns: Ranges;
}

export class Alphabet {
  /** The rows from 1 on. */
  readonly texts: string[];
  /** The rows after those: the texts that ignore case, in lower case. Each is for the spellings that have no row. */
  readonly lowered: string[];
  /** The columns from 1 on. */
  readonly kinds: string[];
  readonly kindBits: number;
  readonly rows: Ranges;
  readonly columns: Ranges;
  readonly #exact = new Map<string, number>();
  readonly #spellings = new Map<string, number[]>();

  /** A test for a text is a literal, and one for a kind has that as its description. */
  constructor(tests: readonly Expectation[]) {
    const literals = tests.filter((test) => test.type === "literal");
    this.texts = [...new Set(literals.flatMap(({ text, ignoreCase }) => (ignoreCase ? [] : text)))];
    this.lowered = [...new Set(literals.flatMap(({ text, ignoreCase }) => (ignoreCase ? text.toLowerCase() : [])))];
    this.kinds = [...new Set(tests.flatMap((test) => (test.type === "other" ? test.description : [])))];
    // The last column stays free, since the end of the input, -1, seems to lie in it.
    this.kindBits = this.kinds.length > 0 ? Math.ceil(Math.log2(this.kinds.length + 2)) : 0;
    this.rows = [0, 1 + this.texts.length + this.lowered.length];
    this.columns = [0, 1 << this.kindBits];
    this.texts.forEach((text, index) => this.#exact.set(text, 1 + index));
    [...this.texts, ...this.lowered].forEach((text, index) => {
      const lower = text.toLowerCase();
      this.#spellings.set(lower, [...(this.#spellings.get(lower) ?? []), 1 + index]);
    });
  }

  get units(): Ranges {
    return [0, this.rows[1]! << this.kindBits];
  }

  get kindMask(): number {
    return this.columns[1]! - 1;
  }

  columnOf(kind: string): number {
    return 1 + this.kinds.indexOf(kind);
  }

  unitsOf(test: Expectation): Ranges {
    if (test.type === "other")
      return this.cellsOf({ rows: this.rows, columns: fromMembers([this.columnOf(test.description)]) });
    if (test.type !== "literal") return CODE_UNITS;
    const rows = test.ignoreCase ? this.#spellings.get(test.text.toLowerCase())! : [this.#exact.get(test.text)!];
    return this.cellsOf({ rows: fromMembers(rows), columns: this.columns });
  }

  cellsOf({ rows, columns }: Block): Ranges {
    const cells: [number, number][] = [];
    for (const [first, last] of spansOf(rows)) {
      for (let base = first << this.kindBits; base <= last << this.kindBits; base += 1 << this.kindBits)
        for (const [from, to] of spansOf(columns)) cells.push([base + from, base + to]);
    }
    return fromSpans(cells);
  }

  /** Blocks that together are the set's cells, each with as many rows as it can have. The whole rows come first. */
  blocksOf(set: Ranges): Block[] {
    const byRow = new Map<number, number[]>();
    for (const [first, last] of spansOf(set)) {
      for (let row = Math.max(first, 0) >> this.kindBits; row <= last >> this.kindBits && row < this.rows[1]!; row++) {
        const base = row << this.kindBits;
        if (!byRow.has(row)) byRow.set(row, []);
        byRow.get(row)!.push(Math.max(first - base, 0), Math.min(last - base, this.kindMask) + 1);
      }
    }
    const patterns = new Map([...byRow.values()].map((columns) => [columns.join(), columns]));
    const blocks = [...patterns.values()].map((columns) => ({
      rows: fromMembers([...byRow].flatMap(([row, own]) => (covers(own, columns) ? row : []))),
      columns,
    }));
    return blocks.sort((a, b) => Number(covers(b.columns, this.columns)) - Number(covers(a.columns, this.columns)));
  }

  /** As a grammar would write it. */
  nameOfRow(row: number): string {
    const [text, lower] = [this.texts[row - 1], this.lowered[row - 1 - this.texts.length]];
    return text !== undefined ? quoteForMessage(text) : lower !== undefined ? `${quoteForMessage(lower)}i` : "other";
  }

  nameOfColumn(column: number): string {
    const kind = this.kinds[column - 1];
    return kind === undefined ? "other" : `%kind<${quoteForMessage(kind)}>`;
  }
}
