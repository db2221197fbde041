import { Problems } from "./ir/diagnostics.js";
import type { Settings } from "./ir/options.js";
import { printRule } from "./ir/print.js";
import type { SourceFile } from "./ir/source.js";
import { buildProgram } from "./pipeline.js";

/** The optimized grammar as text, or one rule of it; `null` if there is no such rule. Throws `GrammarError`. */
export function explainGrammar(root: SourceFile, settings: Settings, name?: string): string | null {
  const { optimized } = buildProgram(root, settings, new Problems());
  const rules = [...optimized.rules.values()].filter((rule) => name === undefined || rule.name === name);
  return rules.length > 0 ? rules.map(printRule).join("\n\n") : null;
}
