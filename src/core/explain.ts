/** What the optimizer made of a grammar, as text. */
import { calleesOf } from "../analysis/calls.js";
import type { Program } from "../codegen/program.js";
import { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { Settings } from "../ir/options.js";
import { printRule } from "../ir/print.js";
import type { SourceFile } from "../ir/source.js";
import { PASS_ORDER, PASSES } from "../optimize/index.js";
import type { LinkOptions } from "../resolve/link.js";
import { buildProgram } from "./pipeline.js";

/** Every rule, or those made from the one named; `null` if the grammar has no such rule. Throws `GrammarError`. */
export function explainGrammar(
  root: SourceFile,
  settings: Settings,
  name?: string,
  options: LinkOptions = {},
): string | null {
  const program = buildProgram(root, settings, new Problems(), { ...options, passes: [] });
  const rules = explainRules(program, name);
  const reparsesWhole = program.plain.input.kind === "text" && program.tree().reparsesWhole;
  return rules && reparsesWhole
    ? `// A syntax tree is reparsed whole after each edit, because ${reparsesWhole}.\n\n${rules}`
    : rules;
}

function explainRules({ plain, lowered, units }: Program, name: string | undefined): string | null {
  const { last, changes } = runPasses(plain);
  const isAsked = (rule: Rule): boolean => name === undefined || rule.baseName === name;
  const shown = [...last.rules.values()].filter(isAsked);
  if (name === undefined || shown.length > 0)
    return shown.map((rule) => describe(rule, last, plain, lowered, changes.get(rule.name))).join("\n\n");
  const inlined = [...plain.rules.values()].filter(isAsked).map((rule) => rule.name);
  if (inlined.length > 0) {
    // As a start rule, it stays to be looked at.
    const kept = runPasses({ ...plain, entries: inlined.map((whole) => ({ name, whole })) });
    const describeKept = (rule: string): string =>
      describe(ruleNamed(kept.last, rule), kept.last, plain, lowered, kept.changes.get(rule));
    return inlined.map((rule) => `// inlined wherever it is called\n${describeKept(rule)}`).join("\n\n");
  }
  const isWritten = units.some(({ definitions }) => definitions.some(({ syntax }) => syntax.name.text === name));
  return isWritten ? `// ${name} is never called` : null;
}

/** Also notes, for each rule, the passes that changed it. */
function runPasses(grammar: Grammar<"optimized">): { last: Grammar; changes: Map<string, Set<string>> } {
  const changes = new Map<string, Set<string>>();
  const last = PASS_ORDER.reduce((before, pass) => {
    const after = PASSES[pass](before);
    for (const [name, rule] of after.rules) {
      const old = before.rules.get(name);
      if (old && printRule(old, after.input) === printRule(rule, after.input) && old.memo === rule.memo) continue;
      changes.set(name, (changes.get(name) ?? new Set<string>()).add(pass));
    }
    return after;
  }, grammar);
  return { last, changes };
}

function describe(
  rule: Rule,
  optimized: Grammar,
  plain: Grammar,
  lowered: Grammar,
  changes: ReadonlySet<string> = new Set(),
): string {
  const valuedName = (name: string): string => ruleNamed(optimized, name).valuedRule ?? name;
  const source = plain.rules.get(valuedName(rule.name));
  const stillCalled = new Set(calleesOf(rule.body).map(valuedName));
  const inlined = new Set(source ? calleesOf(source.body).filter((name) => !stillCalled.has(name)) : []);
  const unmemoized = [rule.name, ...inlined].flatMap((name) => {
    const planned = lowered.rules.get(name)?.memo;
    if (planned?.mode !== "explainer") return [];
    return `${name} is not memoized, because of code with effects, although ${planned.reason}`;
  });
  const remarks = [
    inlined.size > 0 && `inlined: ${[...inlined].join(", ")}`,
    changes.size > 0 && `passes: ${[...changes].join(", ")}`,
    !rule.valued && "builds no value",
    rule.memo && `${rule.memo.mode === "last" ? "remembers its last match" : "memoized"}: ${rule.memo.reason}`,
    ...unmemoized,
  ];
  return [...remarks.filter(Boolean).map((remark) => `// ${remark}`), printRule(rule, optimized.input)].join("\n");
}
