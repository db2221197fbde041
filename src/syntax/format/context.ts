import type { Doc } from "prettier";

/** Formatted code blocks with their braces, and types, by the offsets at which they start. Others stay as they are. */
export type CodeDocs = ReadonlyMap<number, Doc>;

export interface Layout {
  printWidth: number;
  tabWidth: number;
  useTabs?: boolean;
  bracketSpacing?: boolean;
  trailingComma?: "all" | "es5" | "none";
}

export interface Context {
  source: string;
  code: CodeDocs;
  layout: Layout;
}
