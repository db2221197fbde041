import { compileFunction } from "node:vm";
import { diagnostic, GrammarError } from "../../ir/diagnostics.js";
import type { Place, SourceFile } from "../../ir/source.js";
import type { JavaScript } from "./strip.js";
import type { Binding } from "./unlink.js";

/** The comments at the top of a file, which stay there. */
const BANNER = /^(?:\/\/.*\n|\/\* .* \*\/\n)*/;

export function wrap({ code, mappings }: JavaScript, header: readonly string[], footer: readonly string[]): JavaScript {
  const banner = BANNER.exec(code)![0];
  const lines = (list: readonly string[]): string => list.map((line) => `${line}\n`).join("");
  return {
    code: banner + lines(header) + code.slice(banner.length) + lines(footer),
    mappings: () => mappings().map((mapping) => ({ ...mapping, line: mapping.line + header.length })),
  };
}

/** A string literal that is sure to stay on one line. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
}

export function propertyKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** `a, b: c`, for an object literal or a pattern. */
export function propertyList(bindings: readonly Binding[]): string {
  return bindings.map(({ name, local }) => (name === local ? name : `${propertyKey(name)}: ${local}`)).join(", ");
}

/** The grammar's place for a position in the code, counted from 1 as in a stack trace. */
export function originAt({ mappings }: JavaScript, line: number, column: number): Place | undefined {
  return mappings().findLast((mapping) => mapping.line === line - 1 && mapping.column < column)?.origin;
}

/**
 * Makes a function of the code, without running any of it.
 * Throws `GrammarError` for what only the engine finds, such as a name that is declared twice.
 */
export function compileScript(
  script: JavaScript,
  root: SourceFile,
  filename: string,
  parameters: string[] = [],
): (...values: unknown[]) => unknown {
  try {
    return compileFunction(script.code, parameters, { filename }) as (...values: unknown[]) => unknown;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    // Node gives the position only as a picture at the top of the stack: file and line, the line's text, carets.
    const [, line = "0", indentation = ""] = /^.*:(\d+)\n.*\n([ \t]*)/.exec(error.stack ?? "") ?? [];
    const place = originAt(script, Number(line), indentation.length + 1) ?? { file: root, start: 0, end: 0 };
    throw new GrammarError([diagnostic(error instanceof RangeError ? "limit" : "syntax", `${error.message}.`, place)]);
  }
}
