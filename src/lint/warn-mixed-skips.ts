import type { Analysis } from "../analysis/facts.js";
import { SkipContexts } from "../analysis/skip-contexts.js";
import { StartFinder, type Start } from "../analysis/starts.js";
import { call } from "../ir/build.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, writtenName } from "../ir/grammar.js";
import { covers, single, union, type Ranges } from "../ir/ranges.js";
import type { SourceFile } from "../ir/source.js";

/** An imported rule skips by its own file's rule, even before its first token. Each pair of skip rules is reported once. */
export function warnOfMixedSkips(analysis: Analysis<"surface">, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  if (![...grammar.skipRules.keys()].some((file) => file !== root)) return;
  const contexts = new SkipContexts(grammar, root);
  const finder = new StartFinder(analysis);
  const startsOf = (skip: string): Start[] => [...finder.of(call(skip)).starts];
  const judged = new Set<string>();
  contexts.visit((node, rule, outer) => {
    if (node.kind !== "call" || outer === null) return;
    const callee = ruleNamed(grammar, node.rule);
    const home = contexts.ownerOf(callee);
    const inner = home && home !== rule.home && !callee.isToken && grammar.skipRules.get(home);
    if (!inner || judged.has(`${outer} ${inner}`)) return;
    judged.add(`${outer} ${inner}`);
    const taken = startsOf(inner);
    if (startsOf(outer).every((start) => isAmong(start, taken))) return;
    const [mine, theirs] = [ruleNamed(grammar, outer), ruleNamed(grammar, inner)];
    const message =
      `"${writtenName(callee)}" skips by the rule of its own file, even before its first token, and "${writtenName(mine)}" here takes more. ` +
      `Use #extends and #override ${writtenName(theirs)} in place of the import, or take #skip out of that file.`;
    problems.report("mixed-skip", message, node.place ?? rule.place, {
      message: "This is all that it skips.",
      place: theirs.place,
    });
  });
}

/** Errs towards true. */
function isAmong(start: Start, others: Start[]): boolean {
  const unitsOf = (each: Start): Ranges => (typeof each === "string" ? single(each.charCodeAt(0)) : each);
  const mayAgree = (other: Start): boolean =>
    typeof start !== "string" || typeof other !== "string" || start.startsWith(other) || other.startsWith(start);
  return covers(others.filter(mayAgree).map(unitsOf).reduce(union, []), unitsOf(start));
}
