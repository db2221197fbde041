import type { Diagnostic } from "../../ir/diagnostics.js";

const COLOURS = { red: "1;31", green: "32", yellow: "1;33", blue: "34" } as const;

/** One wrong start rule can leave hundreds unused, which would hide all else. */
const MOST_UNUSED_RULES = 10;

let hasStatus = false;
let hasPrintedProblem = false;

export function paint(stream: NodeJS.WriteStream, colour: keyof typeof COLOURS, text: string): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Writes to standard output, and waits until the reader has taken it. If that fails, the process is ending. */
export function write(text: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) showStatus("");
  return new Promise((resolve) => process.stdout.write(text, (error) => error || resolve()));
}

export function print(text: string): Promise<void> {
  return write(`${text}\n`);
}

/** For what is neither a result nor a problem. */
export function printAside(text: string): void {
  showStatus("");
  process.stderr.write(`${text}\n`);
}

export function printProblem(text: string): void {
  const as = (colour: keyof typeof COLOURS) => (part: string) => paint(process.stderr, colour, part);
  const painted = text
    .replace(/(?<=^ +\| +)\^+$/gm, as("red"))
    .replace(/^ *\d* \||^ -->|^note:/gm, as("blue"))
    .replace(/^[Ee]rror(\[[\w-]+\])?:/gm, as("red"))
    .replace(/^warning(\[[\w-]+\])?:/gm, as("yellow"));
  printAside(hasPrintedProblem ? `\n${painted}` : painted);
  hasPrintedProblem = true;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const untold = diagnostics.filter(({ code }) => code === "unused-rule").slice(MOST_UNUSED_RULES);
  const hidden = new Set(untold);
  for (const each of diagnostics) if (!hidden.has(each)) printProblem(each.formatted);
  if (untold.length === 0) return;
  const rules = untold.length === 1 ? "1 more rule is" : `${untold.length} more rules are`;
  printProblem(`warning[unused-rule]: ${rules} unused. "fex check --json" lists them all.`);
}

/** A line on a terminal that the next one replaces. An empty text takes it away. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY || !(text || hasStatus)) return;
  process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  hasStatus = text !== "";
}
