import type { Grammar } from "../ir/grammar.js";

export interface Pass {
  name: string;
  run: (grammar: Grammar) => Grammar;
}

export const PASSES: readonly Pass[] = [];

export function optimize(grammar: Grammar, only?: readonly string[]): Grammar {
  return PASSES.reduce((current, { name, run }) => (!only || only.includes(name) ? run(current) : current), grammar);
}
