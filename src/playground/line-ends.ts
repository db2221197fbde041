import type { Span } from "../editor/parser.js";
import type { State } from "./state.js";

/** The input as the parser gets it, and the way back from its offsets to the editor's, where a line end is one unit. */
export function withLineEnds(
  input: string,
  lineEnd: State["lineEnd"],
): { text: string; inEditor: <Spanning extends Span>(span: Spanning) => Spanning } {
  const text = input.replaceAll("\n", lineEnd);
  const returns = Array.from(text.matchAll(/\r/g), ({ index }) => index);
  const offsetOf = (offset: number): number => {
    let [low, high] = [0, returns.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (returns[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return offset - low;
  };
  return { text, inEditor: (span) => ({ ...span, start: offsetOf(span.start), end: offsetOf(span.end) }) };
}
