/** Lines and columns start at 1. Columns and offsets count UTF-16 units. */
export interface SourcePosition {
  offset: number;
  line: number;
  column: number;
}

export interface SourceLocation {
  /** The `grammarSource` option. */
  source: unknown;
  start: SourcePosition;
  end: SourcePosition;
}

/** A text with an index of its lines, built only as far as positions are asked for. */
export interface IndexedText {
  readonly text: string;
  readonly source: unknown;
  /** Where the text starts, when it is a part of a stream. */
  readonly origin: SourcePosition;
  /** Peggy ends lines at `\n` alone. */
  readonly onlyLineFeeds: boolean;
  readonly lineStarts: number[];
  indexed: number;
  /** The line last asked for; the next question is usually about the same one. */
  line: number;
}

/** An input that is no text finds its own positions, and shows its own surroundings. */
export interface Locator {
  readonly source: unknown;
  readonly origin: SourcePosition;
  locate(start: number, end: number): SourceLocation;
  /** The lines under a code frame's heading. */
  frame(location: SourceLocation): string;
}

export type InputIndex = IndexedText | Locator;

export function indexText(
  text: string,
  source: unknown,
  onlyLineFeeds = false,
  origin: SourcePosition = { offset: 0, line: 1, column: 1 },
): IndexedText {
  return { text, source, origin, onlyLineFeeds, lineStarts: [0], indexed: 0, line: 0 };
}

export function positionIn(index: IndexedText, offset: number): SourcePosition {
  const { text, origin, lineStarts } = index;
  let { indexed, line } = index;
  while (indexed < offset) {
    if (index.onlyLineFeeds) {
      indexed = text.indexOf("\n", indexed) + 1;
      if (indexed > 0) lineStarts.push(indexed);
      else indexed = Math.max(offset, text.length);
    } else {
      const code = text.charCodeAt(indexed++);
      if (code === 10 || (code === 13 && text[indexed] !== "\n")) lineStarts.push(indexed);
    }
  }
  let high = lineStarts.length - 1;
  if (offset < lineStarts[line]!) line = 0;
  else if (line < high && offset < lineStarts[line + 1]!) high = line;
  while (line < high) {
    const middle = (line + high + 1) >> 1;
    if (lineStarts[middle]! <= offset) line = middle;
    else high = middle - 1;
  }
  index.indexed = indexed;
  index.line = line;
  return {
    offset: origin.offset + offset,
    line: origin.line + line,
    column: offset - lineStarts[line]! + (line === 0 ? origin.column : 1),
  };
}

export function locationIn(index: InputIndex, start: number, end: number): SourceLocation {
  if ("locate" in index) return index.locate(start, end);
  return { source: index.source, start: positionIn(index, start), end: positionIn(index, end) };
}

/** A source with an `offset` method, as Peggy's `GrammarLocation` has, stands for a part of a larger file. */
export function positionInFile(source: unknown, position: SourcePosition): SourcePosition {
  const part = source as { offset?: (position: SourcePosition) => SourcePosition } | undefined;
  return typeof part?.offset === "function" ? part.offset(position) : position;
}
