import { statOf } from "../files.js";
import { counted } from "../../tools/labels.js";
import { STANDARD_STREAM } from "./read.js";
import { showStatus } from "./terminal.js";

const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 200;

/** How far a long run has come, on a terminal. */
export class Progress {
  records = 0;
  readonly #size: number | undefined;
  /** Nobody wants a progress line between the lines that they type. */
  readonly #isTyped: boolean;
  #bytes = 0;
  #due = performance.now() + QUIET_MILLISECONDS;

  constructor(path: string) {
    this.#size = path === STANDARD_STREAM ? undefined : statOf(path)?.size;
    this.#isTyped = path === STANDARD_STREAM && process.stdin.isTTY;
  }

  advance(bytes: number): void {
    this.#bytes += bytes;
    if (this.#isTyped || performance.now() < this.#due) return;
    this.#due = performance.now() + REDRAW_MILLISECONDS;
    const share = this.#size ? ` (${Math.floor((100 * this.#bytes) / this.#size)}%)` : "";
    showStatus(`${counted(this.records, "record")}, ${(this.#bytes / 1e6).toFixed(1)} MB${share}`);
  }

  end(): void {
    showStatus("");
  }
}
