import type { ts } from "ts-morph";
import { loadTsMorph } from "./ts-morph.cjs";

/** The TypeScript compiler that ts-morph bundles. The first call takes longer than most grammars take to compile. */
export function loadCompiler(): typeof ts {
  return loadTsMorph().ts;
}

export function messageOf({ messageText }: ts.Diagnostic): string {
  return loadCompiler().flattenDiagnosticMessageText(messageText, "\n");
}

export function transpileOptions(): ts.CompilerOptions {
  const { ScriptTarget, ModuleKind, NewLineKind } = loadCompiler();
  return { target: ScriptTarget.ES2022, module: ModuleKind.ESNext, newLine: NewLineKind.LineFeed };
}
