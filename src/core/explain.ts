/** What the optimizer made of a grammar, as text. */
import { calleesOf } from "../analysis/calls.js";
import { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { Settings } from "../ir/options.js";
import { printRule } from "../ir/print.js";
import type { SourceFile } from "../ir/source.js";
import { valuedName } from "../optimize/drop-unused-values.js";
import { PASSES } from "../optimize/index.js";
import { buildProgram } from "./pipeline.js";

/** Every rule, or those made from the one named; `null` if the grammar has no such rule. Throws `GrammarError`. */
export function explainGrammar(root: SourceFile, settings: Settings, name?: string, encoding?: string): string | null {
  const { plain, lowered, units } = buildProgram(root, settings, new Problems(), { passes: [], encoding });
  const { last, changes } = runPasses(plain);
  const isAsked = (rule: string): boolean => name === undefined || writtenName(rule) === name;
  const shown = [...last.rules.values()].filter((rule) => isAsked(rule.name));
  if (name === undefined || shown.length > 0)
    return shown.map((rule) => describe(rule, plain, lowered, changes.get(rule.name))).join("\n\n");
  const inlined = [...plain.rules.keys()].filter(isAsked);
  if (inlined.length > 0) {
    // As a start rule, it stays to be looked at.
    const kept = runPasses({ ...plain, entries: inlined.map((whole) => ({ name, whole })) });
    const describeKept = (rule: string): string =>
      describe(ruleNamed(kept.last, rule), plain, lowered, kept.changes.get(rule));
    return inlined.map((rule) => `// inlined wherever it is called\n${describeKept(rule)}`).join("\n\n");
  }
  const isWritten = units.some(({ definitions }) => definitions.some(({ syntax }) => syntax.name.text === name));
  return isWritten ? `// ${name} is never called` : null;
}

/** `List<A>[match]` was written as `List`. */
function writtenName(rule: string): string {
  return rule.replace(/[<['].*/s, "");
}

/** Also notes, for each rule, the passes that changed it. */
function runPasses(grammar: Grammar): { last: Grammar; changes: Map<string, Set<string>> } {
  const changes = new Map<string, Set<string>>();
  const last = PASSES.reduce((before, pass) => {
    const after = pass(before);
    for (const [name, rule] of after.rules) {
      const old = before.rules.get(name);
      if (old && printRule(old) === printRule(rule) && old.reuse === rule.reuse) continue;
      const words = pass.name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      changes.set(name, (changes.get(name) ?? new Set<string>()).add(words));
    }
    return after;
  }, grammar);
  return { last, changes };
}

function describe(rule: Rule, plain: Grammar, lowered: Grammar, changes: ReadonlySet<string> = new Set()): string {
  const source = plain.rules.get(valuedName(rule.name));
  const stillCalled = new Set(calleesOf(rule.body).map(valuedName));
  const inlined = new Set(source ? calleesOf(source.body).filter((name) => !stillCalled.has(name)) : []);
  const unreused = [rule.name, ...inlined].flatMap((name) => {
    const planned = lowered.rules.get(name)?.reuse;
    if (planned?.mode !== "explainer") return [];
    return `${name} is not memoized, because of code with effects, although ${planned.reason}`;
  });
  const remarks = [
    inlined.size > 0 && `inlined: ${[...inlined].join(", ")}`,
    changes.size > 0 && `passes: ${[...changes].join(", ")}`,
    !rule.valued && "builds no value",
    rule.reuse && `${rule.reuse.mode === "last" ? "remembers its last match" : "memoized"}: ${rule.reuse.reason}`,
    ...unreused,
  ];
  return [...remarks.filter(Boolean).map((remark) => `// ${remark}`), printRule(rule)].join("\n");
}
