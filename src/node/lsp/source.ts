import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../ir/source.js";

/** One state of a file. It turns offsets into the protocol's lines and UTF-16 columns, and back. */
export class Source {
  readonly uri: string;
  /** Without a byte order mark, as fex reads a file. Offsets count in this. */
  readonly text: string;
  /** The client's, if it has the file open. */
  readonly version: number | undefined;
  readonly #lines: TextDocument;
  readonly #markLength: number;

  constructor(uri: string, text: string, version?: number) {
    this.uri = uri;
    this.version = version;
    this.#lines = TextDocument.create(uri, "", 0, text);
    this.#markLength = Number(text.startsWith("\uFEFF"));
    this.text = text.slice(this.#markLength);
  }

  offsetAt(position: Position): number {
    return Math.max(0, this.#lines.offsetAt(position) - this.#markLength);
  }

  positionAt(offset: number): Position {
    return this.#lines.positionAt(offset + this.#markLength);
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  locationOf(span: Span): Location {
    return { uri: this.uri, range: this.rangeOf(span) };
  }
}
