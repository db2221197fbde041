/**
 * A figure is `{ work, quantity, against, ratio, atLeast?, atMost? }`: the ratio of fex's quantity, such as speed or
 * time, to that of what it is held against.
 */
import { rounded } from "../harness/units.js";

const HEADINGS = ["Work", "Measure", "Against", "Ratio", "Target", "Result"];

function judge({ ratio, atLeast, atMost }) {
  const verdict = (isMet) => (isMet ? "met" : "**missed**");
  if (atLeast !== undefined) return [`≥ ${atLeast}`, verdict(ratio >= atLeast)];
  if (atMost !== undefined) return [`≤ ${atMost}`, verdict(ratio <= atMost)];
  return ["", ""];
}

const cellsOf = (figure) => [figure.work, figure.quantity, figure.against, rounded(figure.ratio), ...judge(figure)];

/** Markdown, aligned so that it reads well in a terminal too. */
export function figureTable(figures) {
  const rows = figures.map(cellsOf);
  const widths = HEADINGS.map((heading, i) => Math.max(heading.length, ...rows.map((row) => row[i].length)));
  const line = (cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [HEADINGS, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
