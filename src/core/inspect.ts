/** The pipeline for a grammar in any state. Each stage goes as far as it can, and reports what it finds. */
import { GrammarError, Problems, type Diagnostic } from "../ir/diagnostics.js";
import type { Settings } from "../ir/options.js";
import type { SourceFile } from "../ir/source.js";
import { expand, type Expansion } from "../lower/expand/index.js";
import { checkCode } from "../resolve/check-code.js";
import { checkNames } from "../resolve/check-names.js";
import { link, type LinkOptions } from "../resolve/link.js";
import type { Unit } from "../resolve/unit.js";
import { lower } from "./pipeline.js";

export interface Inspection {
  /** The root first. */
  units: Unit[];
  /** Missing if templates expand without end. What has an error matches nothing. */
  expansion: Expansion | undefined;
  /** The first call runs the later stages, which take most of the time. */
  diagnostics: () => Diagnostic[];
}

export function inspect(root: SourceFile, settings: Settings, options: LinkOptions): Inspection {
  const problems = new Problems();
  const units = link(root, problems, { ...options, tolerant: true });
  checkNames(units, problems);
  const expansion = unlessRefused(() => expand(units, settings, problems));
  const finish = (): Diagnostic[] => {
    if (expansion) unlessRefused(() => lower(units, expansion, settings, problems, []));
    for (const unit of units) checkCode(unit, problems, (text, form) => unit.code.snippet(text, form).error);
    return problems.list();
  };
  let diagnostics: Diagnostic[] | undefined;
  return { units, expansion, diagnostics: () => (diagnostics ??= finish()) };
}

/** A stage that stops has reported why. */
function unlessRefused<Result>(stage: () => Result): Result | undefined {
  try {
    return stage();
  } catch (error) {
    if (error instanceof GrammarError) return undefined;
    throw error;
  }
}
