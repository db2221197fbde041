/** The input of `#input bytes`. As text, each byte is the character with its code. */
import { NEEDS_INPUT, streamHasText } from "../core/matching.js";
import { FAILED, type BaseOptions, type Run } from "../core/run.js";
import type { SourceLocation } from "../errors/location.js";
import { decodeLatin1 } from "./decoding.js";
import { nameOfType, UnitArray } from "./unit-array.js";

/** Offsets must stay small integers for the engine. */
export const MOST_BYTES = 1_000_000_000;
/** The reason of an error at the end of a part. */
export const PART_ENDS = "A length ends the part here.";
const BYTES_IN_ROW = 16;

export class ByteInput extends UnitArray<Uint8Array, Uint8Array> {
  /** In a stream: how long it must get before another attempt can go farther. */
  declare awaited?: number;

  constructor(bytes: Uint8Array, source: unknown, offset = 0, length: number = bytes.length) {
    super(bytes, bytes, length, source, offset);
    if (length > MOST_BYTES) throw new RangeError(`A parse reads at most ${MOST_BYTES} bytes, not ${length}.`);
  }

  upTo(end: number): ByteInput {
    return new ByteInput(this.units, this.source, this.origin.offset, end);
  }

  itemsBetween(start: number, end: number): Uint8Array {
    return this.units.subarray(start, end);
  }

  slice(start: number, end: number = this.length): string {
    return decodeLatin1(this.units, start, Math.min(end, this.length));
  }

  startsWith(text: string, pos: number): boolean {
    if (pos + text.length > this.length) return false;
    for (let i = 0; i < text.length; i++) if (this.units[pos + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /**
   * ```text
   *          |
   * 00000000 | 89 49 4d 47 07  .IMG.
   *          |             ^^
   * ```
   */
  frame({ start, end }: SourceLocation): string {
    const [first, last] = [this.origin.offset, this.origin.offset + this.length];
    if (!(start.offset >= first && start.offset <= last)) return "";
    const column = start.offset % BYTES_IN_ROW;
    const marked = start.offset - column;
    const rows = [marked - BYTES_IN_ROW, marked, marked + BYTES_IN_ROW].filter(
      (row) => row === marked || (row + BYTES_IN_ROW > first && row < last),
    );
    const width = Math.min(last - rows[0]! + Number(start.offset === last), BYTES_IN_ROW);
    const gutter = `\n${" ".repeat(Math.max(last.toString(16).length, 8))} |`;
    const count = Math.min(Math.max(end.offset - start.offset, 1), BYTES_IN_ROW - column);
    const lines = rows.map((row) => {
      const bytes = Array.from({ length: width }, (_, i) => this.units[row + i - first]);
      const hex = bytes.map((byte) => byte?.toString(16).padStart(2, "0") ?? "  ").join(" ");
      const text = String.fromCharCode(...bytes.map((byte) => byte ?? 32)).replace(/[^ -~]/g, ".");
      const line = `\n${row.toString(16).padStart(gutter.length - 3, "0")} | ${hex}  ${text}`.trimEnd();
      return row === marked ? `${line}${gutter} ${"   ".repeat(column)}${"^".repeat(3 * count - 1)}` : line;
    });
    return gutter + lines.join("");
  }
}

/** The tag tells one that another realm has made, too. */
export function checkedBytes(value: unknown, what: string): Uint8Array {
  if (value instanceof Uint8Array || nameOfType(value) === "Uint8Array") return value as Uint8Array;
  throw new TypeError(`${what} must be a Uint8Array, not ${nameOfType(value)}.`);
}

export function openBytes(input: Uint8Array, options: BaseOptions | undefined): ByteInput {
  return new ByteInput(checkedBytes(input, "The input"), options?.grammarSource);
}

/** `NaN` for a value that is no whole number, and does not spell one. */
export function lengthOf(value: unknown): number {
  const length = typeof value === "bigint" || (typeof value === "string" && value !== "") ? Number(value) : value;
  return Number.isInteger(length) ? (length as number) : NaN;
}

/** For bytes that are not all there. Returns `true`, unless a stream may still bring them. */
export function lacksBytes(run: Run<ByteInput>, pos: number, count: number): boolean {
  if (run.partial === undefined || count > MOST_BYTES) return true;
  run.input.awaited = pos + count;
  throw NEEDS_INPUT;
}

/** As `labelText`, for the bytes that a value stands for. */
function labelBytes(value: unknown): string {
  if (typeof value === "number") return String.fromCharCode(value);
  if (ArrayBuffer.isView(value)) return decodeLatin1(value as Uint8Array, 0, value.byteLength);
  return Array.isArray(value) ? value.map(labelBytes).join("") : [value].join("");
}

export function matchSameBytes(run: Run, label: unknown, pos: number): number {
  const text = labelBytes(label);
  run.log.push({ kind: "text", text });
  return streamHasText(run, text, pos) ? pos + text.length : FAILED;
}

/** `%within` goes on in a run of its own, whose input ends with the part. An error that is worded later still sees that. */
export function enterPart(outer: Run<ByteInput>, end: number): Run<ByteInput> {
  return { ...outer, input: outer.input.upTo(end), partial: undefined };
}

export function leavePart({ findings, raised, raisedAt }: Run, outer: Run<ByteInput>): Run<ByteInput> {
  outer.findings = findings;
  outer.raised = raised;
  outer.raisedAt = raisedAt;
  return outer;
}
