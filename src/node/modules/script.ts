/** Scripts in Node's engine, whose errors give a line and a column. */
import { compileFunction } from "node:vm";
import type { Assembly } from "../../codegen/assembly/assemble.js";
import { originOfFrame } from "../../codegen/assembly/source-map.js";
import { refuseScript, scriptName, type ScriptFunction } from "../../core/host.js";
import type { Place, SourceFile } from "../../ir/source.js";

export function compileScript(script: Assembly, root: SourceFile, parameters: string[]): ScriptFunction {
  try {
    return compileFunction(script.text, parameters, { filename: scriptName(root) }) as ScriptFunction;
  } catch (error) {
    return refuseScript(error, ({ stack = "" }) => {
      // Node gives the position only as a picture at the top of the stack: file and line, the line's text, carets.
      const [, line = "0", indentation = ""] = /^.*:(\d+)\n.*\n([ \t]*)/.exec(stack) ?? [];
      return originOfFrame(script, Number(line), indentation.length + 1) ?? { file: root, start: 0, end: 0 };
    });
  }
}

/** The innermost place of the grammar on the stack of an exception from its script. */
export function placeOfThrow(script: Assembly, root: SourceFile, error: unknown): Place | undefined {
  const frames = (error instanceof Error ? (error.stack ?? "") : "").split(`${scriptName(root)}:`).slice(1);
  for (const frame of frames) {
    const [, line, column] = /^(\d+):(\d+)/.exec(frame) ?? [];
    const place = originOfFrame(script, Number(line), Number(column));
    if (place) return place;
  }
  return undefined;
}
