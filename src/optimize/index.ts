import type { Grammar } from "../ir/grammar.js";
import { dispatchChoices } from "./dispatch-choices.js";
import { dropFailingSequences } from "./drop-failing-sequences.js";
import { dropNeedlessMemos } from "./drop-needless-memos.js";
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
import { lookPastSpace } from "./look-past-space.js";
import { rememberLastMatch } from "./remember-last-match.js";
import { replacePlainActions } from "./replace-plain-actions.js";
import { scanRuns } from "./scan-runs.js";

/** Each pass is right by itself. None leaves out, repeats or reorders code with effects, or anything that logs. */
export const PASSES = {
  "drop failing sequences": dropFailingSequences,
  "replace plain actions": replacePlainActions,
  "drop unused values": dropUnusedValues,
  flatten,
  "fuse classes": fuseClasses,
  "inline rules": inlineRules,
  "join texts": joinTexts,
  "look past space": lookPastSpace,
  "fuse literals": fuseLiterals,
  "fuse scans": fuseScans,
  "gather words": gatherWords,
  "scan runs": scanRuns,
  "factor prefixes": factorPrefixes,
  "drop needless memos": dropNeedlessMemos,
  "remember last match": rememberLastMatch,
  "dispatch choices": dispatchChoices,
  "drop unused rules": dropUnusedRules,
};

export type PassName = keyof typeof PASSES;

/** The order only decides how much the passes find. */
export const PASS_ORDER: readonly PassName[] = [
  "drop failing sequences",
  "replace plain actions",
  "drop unused values",
  "flatten",
  "fuse classes",
  "inline rules",
  "flatten",
  "join texts",
  "look past space",
  "replace plain actions",
  "drop unused values",
  "flatten",
  "fuse classes",
  "fuse literals",
  "fuse scans",
  "gather words",
  "scan runs",
  "factor prefixes",
  "drop needless memos",
  "remember last match",
  "dispatch choices",
  "drop unused rules",
];

export function optimize(grammar: Grammar<"optimized">, only?: readonly PassName[]): Grammar<"optimized"> {
  return PASS_ORDER.reduce(
    (current, name) => (!only || only.includes(name) ? PASSES[name](current) : current),
    grammar,
  );
}
