import { readFileSync } from "node:fs";
import type { Location, PartialMessage } from "esbuild";
import type { RollupLog } from "rollup";
import type { Diagnostic } from "../../ir/diagnostics.js";
import type { SourceLocation } from "../../runtime/errors/location.js";

/** For Rollup and Vite. They stop at the first error, so the others travel in its frame. */
export function rollupMessage(first: Diagnostic, others: readonly Diagnostic[] = []): RollupLog {
  const { code, message, location, formatted } = first;
  const file = String(location.source);
  const ownFrame = formatted.slice(formatted.indexOf(message) + message.length + 1);
  const frame = [ownFrame, ...others.map((other) => other.formatted)].join("\n\n");
  const log = { code, message, id: file, frame };
  return { ...log, loc: { file, line: location.start.line, column: location.start.column - 1 } };
}

export function esbuildMessage({ code, message, location, related }: Diagnostic): PartialMessage {
  return {
    id: code,
    text: message,
    location: esbuildLocation(location),
    notes: related ? [{ text: related.message, location: esbuildLocation(related.location) }] : [],
  };
}

/** esbuild draws the frame itself, and counts columns in bytes. */
function esbuildLocation({ source, start, end }: SourceLocation): Partial<Location> {
  const file = String(source);
  const lines = new TextDecoder().decode(readFileSync(file)).split(/\r\n?|\n/);
  const lineText = lines[start.line - 1] ?? "";
  const column = Buffer.byteLength(lineText.slice(0, start.column - 1));
  const length = Buffer.byteLength(lineText.slice(start.column - 1, start.column - 1 + end.offset - start.offset));
  return { file, line: start.line, column, length, lineText };
}
