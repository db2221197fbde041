import type { Grammar } from "../ir/grammar.js";
import { dispatchChoices } from "./dispatch-choices.js";
import { dropHopelessSequences } from "./drop-failing-sequences.js";
import { dropNeedlessReuse } from "./drop-needless-memos.js";
import { dropUnusedRules } from "./drop-unused-rules.js";
import { dropUnusedValues } from "./drop-unused-values.js";
import { factorPrefixes } from "./factor-prefixes.js";
import { flatten } from "./flatten.js";
import { fuseClasses } from "./fuse-classes.js";
import { fuseLiterals } from "./fuse-literals.js";
import { fuseScans } from "./fuse-scans.js";
import { gatherWords } from "./gather-words.js";
import { inlineRules } from "./inline-rules.js";
import { joinTexts } from "./join-texts.js";
import { rememberLastMatch } from "./remember-last-match.js";
import { replacePlainActions } from "./replace-plain-actions.js";
import { strideLoops } from "./scan-runs.js";

export type Pass = (grammar: Grammar) => Grammar;

/**
 * Each pass is right by itself; the order only decides how much they find. None leaves out, repeats or reorders code
 * with effects, or anything that writes to the explainer's log.
 */
export const PASSES: readonly Pass[] = [
  dropHopelessSequences,
  replacePlainActions,
  dropUnusedValues,
  flatten,
  fuseClasses,
  inlineRules,
  flatten,
  joinTexts,
  replacePlainActions,
  dropUnusedValues,
  flatten,
  fuseClasses,
  fuseLiterals,
  fuseScans,
  gatherWords,
  strideLoops,
  factorPrefixes,
  dropNeedlessReuse,
  rememberLastMatch,
  dispatchChoices,
  dropUnusedRules,
];

/** `only` holds the names of the passes to run. */
export function optimize(grammar: Grammar, only?: readonly string[]): Grammar {
  return PASSES.reduce((current, pass) => (!only || only.includes(pass.name) ? pass(current) : current), grammar);
}
