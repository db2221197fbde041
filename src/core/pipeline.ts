/** The whole compiler, stage by stage. */
import { analyse } from "../analysis/facts.js";
import type { Program } from "../codegen/program.js";
import type { Problems } from "../ir/diagnostics.js";
import type { Settings } from "../ir/options.js";
import type { SourceFile } from "../ir/source.js";
import { checkLabels } from "../lint/check-labels.js";
import { checkBaseCases, checkEmptyLoops, checkSkipCycles } from "../lint/check-loops.js";
import { warnOfRepeatedEffects, warnOfUselessMemos } from "../lint/warn-exponential.js";
import { warnOfHiddenEffects } from "../lint/warn-hidden-effects.js";
import { warnOfMixedSkips } from "../lint/warn-mixed-skips.js";
import { warnOfMutatedResults } from "../lint/warn-mutations.js";
import { warnOfSkippedTokens } from "../lint/warn-skipped-tokens.js";
import { warnOfSplitWords } from "../lint/warn-split-words.js";
import { warnOfUnreachable } from "../lint/warn-unreachable.js";
import { warnOfUnusedRules } from "../lint/warn-unused.js";
import { addDryRuns } from "../lower/add-dry-runs.js";
import { checkCounts } from "../lower/check-counts.js";
import { countDepth } from "../lower/count-depth.js";
import { eraseNotes } from "../lower/erase-notes.js";
import { expand, type Expansion } from "../lower/expand/index.js";
import { planMemos } from "../lower/memo/plan-memos.js";
import { precheckAttempts } from "../lower/memo/precheck-attempts.js";
import { findRetries } from "../analysis/retries.js";
import { Act } from "../analysis/traits.js";
import { dropTokenNotes, placeNotes } from "../lower/place-notes.js";
import { foldOperators } from "../lower/precedence/fold-operators.js";
import { growCycles } from "../lower/precedence/grow-cycles.js";
import { recoverLines } from "../lower/recover-lines.js";
import { insertSkips } from "../lower/skip/insert-skips.js";
import { addChecks } from "../lower/tree/add-checks.js";
import { planTree, type TreePlan } from "../lower/tree/index.js";
import { dropUnusedRules } from "../optimize/drop-unused-rules.js";
import { optimize, type PassName } from "../optimize/index.js";
import { checkNames } from "../resolve/check-names.js";
import { link, type LinkOptions } from "../resolve/link.js";
import type { Unit } from "../resolve/unit.js";
import { cutTypeCycles } from "../types/type-cycles.js";
import { ValueTypes } from "../types/value-types.js";

export interface BuildOptions extends LinkOptions {
  /** The names of the optimizer passes to run. All, if left out. */
  passes?: readonly PassName[];
  /** For settings that depend on what the files hold. */
  adjust?: (units: Unit[], settings: Settings) => Settings;
}

/** From text to all that the generator needs. Throws `GrammarError`. */
export function buildProgram(
  root: SourceFile,
  given: Settings,
  problems: Problems,
  options: BuildOptions = {},
): Program {
  const units = link(root, problems, options);
  checkNames(units, problems);
  const settings = options.adjust?.(units, given) ?? given;
  return lower(units, expand(units, settings, problems), settings, problems, options.passes);
}

/** Throws `GrammarError`, also for the errors of the stages before it. */
export function lower(
  units: Unit[],
  { grammar: expanded, named }: Expansion,
  settings: Settings,
  problems: Problems,
  passes?: readonly PassName[],
): Program {
  const root = units[0]!.file;
  const written = analyse(expanded);
  checkEmptyLoops(written, problems);
  checkBaseCases(written, problems);
  checkLabels(expanded, problems);
  const folded = foldOperators(expanded, problems);
  problems.throwIfErrors();

  const values = root.dialect.typed ? new ValueTypes(expanded) : null;
  const types = values && { values, cuts: cutTypeCycles(values, problems) };

  const ordered = analyse(growCycles(folded));
  warnOfUnusedRules(units, expanded.entries, problems);
  warnOfUnreachable(ordered, root, problems);
  warnOfSkippedTokens(ordered, root, problems);
  warnOfSplitWords(written, root, problems);
  warnOfMixedSkips(written, root, problems);

  const withTokens = insertSkips(placeNotes(recoverLines(ordered), settings), root);
  const core = checkCounts(dropTokenNotes(withTokens));
  const counted = settings.maxDepth === null ? core : countDepth(core);
  checkSkipCycles(analyse(counted), problems);
  problems.throwIfErrors();

  const analysis = analyse(precheckAttempts(counted));
  const retries = findRetries(analysis, { thoroughIn: analysis.grammar.trustsReuse ? 0 : Act.effects });
  const lowered = planMemos(analysis, retries);
  warnOfRepeatedEffects(lowered, retries, problems);
  warnOfMutatedResults(lowered, analysis, retries, problems);
  warnOfHiddenEffects(lowered, analysis, problems);

  const erased = eraseNotes(lowered);
  const streamed = settings.extras.includes("stream") ? addDryRuns({ ...erased, readsAll: true }) : erased;
  const plain = dropUnusedRules(settings.extras.includes("tree") ? addChecks(streamed, lowered) : streamed);
  const optimized = optimize(plain, passes);
  warnOfUselessMemos(optimized, problems);
  let treePlan: TreePlan | undefined;
  const tree = (): TreePlan => (treePlan ??= planTree(withTokens, lowered));
  return { units, settings, named, types, lowered, plain, optimized, tree };
}
