/** The terminals of a grammar for bytes. */
import { classOf, decoded, INVALID } from "../../ir/build.js";
import { withAsciiCases } from "../../ir/case-folding.js";
import { charSet } from "../../ir/char-set.js";
import { FEX, type Dialect } from "../../ir/dialect.js";
import type { Problems } from "../../ir/diagnostics.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import { CODE_UNITS, difference, fromSpans } from "../../ir/ranges.js";
import type { Place } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import { isProperty, writtenRanges } from "./classes.js";
import { ANY_UNIT, expandLiteral, refuseRegex, type Terminals } from "./terminals.js";

const ASCII_CASES: Dialect = { ...FEX, caseless: "ascii" };

const WORD_BYTES = fromSpans([
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x5f, 0x5f],
  [0x61, 0x7a],
]);

/** An inverted class keeps the units above a byte, which never come, so that the optimizer knows `.` as on text. */
export function byteTerminals(problems: Problems): Terminals {
  const refuse = (message: string, place: Place): SurfaceNode => (problems.report("input", message, place), INVALID);
  const refuseWide = (text: string, place: Place): SurfaceNode | undefined => {
    const [wide] = /[^\0-\xff]/u.exec(text) ?? [];
    if (wide === undefined) return undefined;
    const code = wide.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    const bytes = Array.from(new TextEncoder().encode(wide), (byte) => `\\x${byte.toString(16).toUpperCase()}`);
    return refuse(`The character U+${code} is no byte. For its UTF-8, write "${bytes.join("")}".`, place);
  };
  return {
    literal: (syntax, _file, place) => refuseWide(syntax.text, place) ?? expandLiteral(syntax, ASCII_CASES),
    class({ parts, inverted, ignoreCase }, file, place) {
      if (parts.some(isProperty)) return refuse("A Unicode property needs text, and this grammar reads bytes.", place);
      const written = parts.filter((part) => typeof part === "string" || Array.isArray(part));
      const ranges = ignoreCase ? withAsciiCases(writtenRanges(parts)) : writtenRanges(parts);
      const node: SurfaceNode = {
        kind: "class",
        set: charSet(inverted ? difference(CODE_UNITS, ranges) : ranges),
        expectation: { type: "class", parts: written, inverted, ignoreCase, unicode: false },
      };
      // The library reads digits and the like as text. `[]` has no value.
      const isPlain = isLibrary(file) || (!inverted && parts.length === 0);
      return refuseWide(written.flat().join(""), place) ?? (isPlain ? node : decoded(node, "item"));
    },
    any: () => decoded(ANY_UNIT, "item"),
    regex: (_syntax, place) => refuseRegex("bytes", place, problems),
    wordCharacter: () => classOf(charSet(WORD_BYTES)),
  };
}
