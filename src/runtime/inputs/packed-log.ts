import { TEST_FAILED, TEST_PASSED, type Log, type LogEntry } from "../core/log.js";

/**
 * A binary format logs a length for most of its values. As an array of entries, that log took a third of the time. So
 * here an exact count is itself, and any other entry is the complement of its index in `#others`.
 */
class PackedLog implements Log {
  length = 0;
  #codes = new Int32Array(16);
  readonly #others: LogEntry[] = [TEST_PASSED, TEST_FAILED];

  push(entry: LogEntry): number {
    return this.#append(entry === TEST_PASSED ? ~0 : entry === TEST_FAILED ? ~1 : -this.#others.push(entry));
  }

  count(min: number, max: number): void {
    if (min === max && min >= 0 && min < 2 ** 31) this.#append(min);
    else this.push({ kind: "count", min, max });
  }

  at(index: number): LogEntry | undefined {
    if (index >= this.length) return undefined;
    const code = this.#codes[index]!;
    return code < 0 ? this.#others[~code] : { kind: "count", min: code, max: code };
  }

  fill(entry: LogEntry, start: number, end: number): void {
    this.#codes.fill(-this.#others.push(entry), start, end);
  }

  #append(code: number): number {
    if (this.length === this.#codes.length) this.#grow();
    this.#codes[this.length] = code;
    return ++this.length;
  }

  /** Each new array costs a call of the allocator, so a short log grows quickly. */
  #grow(): void {
    const longer = new Int32Array(this.length * (this.length < 4096 ? 16 : 2));
    longer.set(this.#codes);
    this.#codes = longer;
  }
}

export function newPackedLog(): Log {
  return new PackedLog();
}

/** For a parser whose engine has `newPackedLog`. */
export function logPackedCount(log: Log, min: number, max: number): void {
  (log as PackedLog).count(min, max);
}
