import type { Span } from "../editor/parser.js";

/** What is listed below an editor. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  /** Where it is marked, if it has a place in the editor's text. */
  span?: Span;
  /** Its file, line and column, if it is in an imported grammar. */
  elsewhere?: string;
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}
