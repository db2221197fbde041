import { printable } from "./labels.js";
import type { Tracer } from "./subject.js";

const COLUMNS = ["calls", "matched", "failed", "reused", "read again"] as const;

type Counts = Record<(typeof COLUMNS)[number], number>;

interface Call {
  start: number;
  /** How far rules had matched when this call began. */
  known: number;
  /** How far this call and the calls inside it have matched. */
  reach: number;
}

/** Counts each rule's calls, and the input that they matched although an earlier call had been there. */
export class Profile {
  readonly #rules = new Map<string, Counts>();

  /** For one input. */
  tracer(): Tracer {
    const calls: Call[] = [];
    let known = 0;
    return ({ type, rule, location: { start, end }, reused }) => {
      if (type === "alternative") return;
      if (type === "enter") {
        calls.push({ start: start.offset, known, reach: start.offset });
        return;
      }
      const call = calls.pop()!;
      const reach = Math.max(call.reach, type === "match" && !reused ? end.offset : 0);
      const caller = calls.at(-1);
      if (caller) caller.reach = Math.max(caller.reach, reach);
      known = Math.max(known, reach);

      const counts = this.#countsOf(rule);
      counts.calls++;
      counts[type === "match" ? "matched" : "failed"]++;
      if (reused) counts.reused++;
      counts["read again"] += Math.max(Math.min(reach, call.known) - call.start, 0);
    };
  }

  /** The rules that read most again come first, then those that are called most. */
  table(): string {
    const rows = [...this.#rules]
      .sort(([, a], [, b]) => b["read again"] - a["read again"] || b.calls - a.calls)
      .map(([rule, counts]) => [...COLUMNS.map((column) => `${counts[column]}`), printable(rule)]);
    const table = [[...COLUMNS, "rule"], ...rows];
    const widths = COLUMNS.map((_, column) => Math.max(...table.map((row) => row[column]!.length)));
    return table.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  ")).join("\n");
  }

  #countsOf(rule: string): Counts {
    let counts = this.#rules.get(rule);
    if (!counts) this.#rules.set(rule, (counts = { calls: 0, matched: 0, failed: 0, reused: 0, "read again": 0 }));
    return counts;
  }
}
