import { toJson } from "../../tools/json.js";
import { LIMITS, type Thrown } from "./protocol.js";

/** What stack traces call the parser's script. */
export const SCRIPT_NAME = "fex-parser.js";

/** `new Function` puts this many lines before the body. */
const HEADER_LINES = 2;

/** Anything can be thrown, also a value that throws when it is read. */
export function describeThrown(thrown: unknown): Thrown {
  try {
    const isError = thrown instanceof Error;
    const frames = (isError ? String(thrown.stack) : "")
      .split(`${SCRIPT_NAME}:`)
      .slice(1, LIMITS.frames + 1)
      .map((rest) => rest.split(":", 2).map((digits) => parseInt(digits)))
      .map(([line = 0, column = 0]) => ({ line: line - HEADER_LINES, column }))
      .filter(({ line, column }) => line > 0 && column > 0);
    const words = isError || thrown === undefined ? String(thrown) : toJson(thrown, "compact");
    return { thrown: words.slice(0, LIMITS.message), frames };
  } catch {
    return { thrown: "a value that cannot be shown", frames: [] };
  }
}
