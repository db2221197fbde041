import type { ArrayInput } from "../core/run.js";
import type { SourceLocation, SourcePosition } from "../errors/location.js";

/** What bytes and tokens have in common. The compiled code reads `units`, and the grammar's code sees `items`. */
export abstract class UnitArray<Items, Units extends Uint8Array | Uint16Array> implements ArrayInput {
  declare readonly items: Items;
  declare readonly units: Units;
  /** Less than that of the arrays, if only their start is to be read. */
  declare readonly length: number;
  declare readonly source: unknown;
  declare readonly origin: SourcePosition;

  /** `offset` is that of the first unit in its stream. */
  constructor(items: Items, units: Units, length: number, source: unknown, offset: number) {
    this.items = items;
    this.units = units;
    this.length = length;
    this.source = source;
    this.origin = { offset, line: 1, column: offset + 1 };
  }

  abstract upTo(end: number): ArrayInput;
  /** What `$e` gives. */
  abstract itemsBetween(start: number, end: number): unknown;
  abstract slice(start: number, end?: number): string;
  abstract startsWith(text: string, pos: number): boolean;
  abstract frame(location: SourceLocation): string;

  charCodeAt(pos: number): number {
    return pos < this.length ? this.units[pos]! : -1;
  }

  codePointAt(pos: number): number {
    return this.charCodeAt(pos);
  }

  charAt(pos: number): string {
    return this.slice(pos, pos + 1);
  }

  indexOf(text: string, from: number): number {
    for (let pos = from; pos < this.length; pos++) if (this.startsWith(text, pos)) return pos;
    return -1;
  }

  locate(start: number, end: number): SourceLocation {
    return { source: this.source, start: this.positionAt(start), end: this.positionAt(end) };
  }

  protected positionAt(pos: number): SourcePosition {
    const offset = this.origin.offset + pos;
    return { offset, line: 1, column: offset + 1 };
  }
}

/** For the message about an input of the wrong type. */
export function nameOfType(value: unknown): string {
  const isObject = typeof value === "object" && value !== null;
  return isObject ? Object.prototype.toString.call(value).slice(8, -1) : value === null ? "null" : typeof value;
}
