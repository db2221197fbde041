import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

// `import` would first scan all of this large CommonJS package for the names that it exports.
const tsMorph = createRequire(import.meta.url)("ts-morph") as typeof TsMorph;

export const Project = tsMorph.Project;

/** The TypeScript compiler that ts-morph bundles. */
export const compiler: typeof TsMorph.ts = tsMorph.ts;

export function messageOf({ messageText }: TsMorph.ts.Diagnostic): string {
  return compiler.flattenDiagnosticMessageText(messageText, "\n");
}
