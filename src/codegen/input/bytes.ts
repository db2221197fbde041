import type { Input, NumberFormat } from "../../ir/input.js";
import { printUnits } from "../../ir/print-sets.js";
import { classText } from "../explainer/steps-text.js";
import type { ModuleScope } from "../module-scope.js";
import { unitCode } from "../text.js";
import { arrayReading } from "./arrays.js";
import { conditionFor, scaleOf, wholeUnit } from "./conditions.js";
import type { Excerpt, Reading } from "./reading.js";

function byteCode(byte: number): string {
  return byte < 0 || (byte >= 32 && byte < 127) ? unitCode(byte) : `0x${byte.toString(16).padStart(2, "0")}`;
}

export function byteReading(scope: ModuleScope, input: Input): Reading {
  const scale = scaleOf(scope, byteCode, (set) => printUnits(set, input));
  return arrayReading(scope, {
    types: { input: "Uint8Array", match: "Uint8Array", chunks: "ChunkSource<Uint8Array>", opened: "ByteInput" },
    aliases: () => [],
    array: "Uint8Array",
    alphabet: [0, 0x100],
    open: (given, options) => `openBytes(${given}, ${options})`,
    feed: () => "byteFeed(chunks, options)",
    errors: { class: "ParseError", describe: "describeBytes", message: "bytesMessage" },
    engine: ["newLog: newPackedLog"],
    logCount: (min, max) => `logPackedCount($run.log, ${min}, ${max});`,
    label: byteCode,
    between(source, start, end, as) {
      const span = (): string => `${source()}, ${start()}, ${end}`;
      if (as === undefined) return { code: `decodeLatin1(${span()})`, type: "string", isText: true };
      if (as === "items") return { code: `${source()}.subarray(${start()}, ${end})`, type: "Uint8Array" };
      if (as === "utf8") return { code: `decodeUtf8(${span()})${scope.defined}`, type: "string" };
      if (as === "varint") return { code: `decodeVarint(${span()})`, type: "number" };
      return numberBefore(source, end, as === "item" ? "u8" : as, scope.defined);
    },
    sameAs: (label) => `matchSameBytes($run, ${label}, pos)`,
    condition: (set, possible) => conditionFor(set, possible, scale),
    selectors: [wholeUnit(scale)],
    classStep: (node, isReported) => classText(node, isReported, input),
    sameStep: "sameTextStep",
  });
}

/** Integers of up to 32 bits are put together by shifts. */
function numberBefore(source: () => string, end: string, format: NumberFormat, defined: string): Excerpt {
  const [kind, bits, isLittle] = [format[0], parseInt(format.slice(1)), format.endsWith("le")];
  const size = bits / 8;
  if (kind === "f" || size > 4) {
    const getter = `get${kind === "f" ? "Float" : kind === "u" ? "BigUint" : "BigInt"}${bits}`;
    const code = `($view ??= dataViewOf($units)).${getter}(${end} - ${size}, ${isLittle})`;
    return { code, type: kind === "f" ? "number" : "bigint" };
  }
  const terms = Array.from({ length: size }, (_, index) => {
    const [byte, shift] = [
      `${source()}[${end} - ${size - index}]${defined}`,
      8 * (isLittle ? index : size - 1 - index),
    ];
    return shift === 0 ? byte : `(${byte} << ${shift})`;
  });
  const joined = size === 1 ? terms[0]! : `(${terms.join(" | ")})`;
  if (size === 4) return { code: kind === "u" ? `(${joined} >>> 0)` : joined, type: "number" };
  return { code: kind === "u" ? joined : `((${joined} << ${32 - bits}) >> ${32 - bits})`, type: "number" };
}
