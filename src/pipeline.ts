import type { Skeleton } from "./codegen/fragments.js";
import type { Diagnostic } from "./ir/diagnostics.js";
import type { Settings } from "./ir/options.js";
import type { SourceFile } from "./ir/source.js";

export interface Translation {
  skeleton: Skeleton;
  warnings: Diagnostic[];
  /** The root first. The library is not among them. */
  files: SourceFile[];
  /** False if a Peggy file takes part: the skeleton then has `@ts-nocheck`, and annotates all that it exports. */
  typed: boolean;
}

export interface TranslateOptions {
  /** Told of each imported grammar's path before it is read, also when it is missing or has errors. */
  onImport?: (path: string) => void;
  /** The names of the optimizer passes to run. All, if left out. */
  passes?: readonly string[];
}

/** Throws `GrammarError`. */
export declare function translate(root: SourceFile, settings: Settings, options?: TranslateOptions): Translation;

/** The text of `fex explain`. Throws `GrammarError`; `null` if there is no such rule. */
export declare function explain(root: SourceFile, settings: Settings, rule?: string): string | null;
