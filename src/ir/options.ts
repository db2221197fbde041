import type { InputKind } from "./input.js";

export const EXTRAS = ["search", "complete", "stream", "trace", "walk", "comments", "tree"] as const;

export type Extra = (typeof EXTRAS)[number];

/** Completions and syntax trees are made of text. */
export function extrasFor(kind: InputKind): readonly Extra[] {
  return kind === "text" ? EXTRAS : EXTRAS.filter((extra) => extra !== "complete" && extra !== "tree");
}

/** What the stages need to know, with defaults filled in and paths worked out. */
export interface Settings {
  /** Further start rules; `*` is every rule. The first one named becomes the default. */
  allowedStartRules: readonly string[];
  /** The author's word that results may be reused whatever the code does. */
  cache: boolean;
  extras: readonly Extra[];
  /** With `trace`, also report each alternative that matches. */
  coverage?: boolean;
  /** Also export `engine`, for `load`. */
  exportsEngine?: boolean;
  maxDepth: number | null;
  /** Variable name to module specifier. */
  dependencies: Readonly<Record<string, string>>;
  /** The specifier to import the runtime from; `null` inlines it. */
  runtimeSpecifier: string | null;
  /** Given a specifier in the code of the grammar file at `path`, the one that the output must use. */
  relocate: (specifier: string, path: string) => string;
}
