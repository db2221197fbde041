/**
 * Facts about a grammar's own code. Each text is parsed and outlined (outline.ts), its names are resolved against the
 * initializers (environment.ts), and what it may do is gathered through its helpers (behaviour.ts).
 */
import {
  BUILTINS,
  type BlockFacts,
  type Capture,
  type CodeFacts,
  type ModuleCodeFacts,
  type Occurrence,
  type SnippetFacts,
} from "../ir/code.js";
import type { Dialect } from "../ir/dialect.js";
import { BehaviourFinder } from "./behaviour.js";
import { capturesOf } from "./closures.js";
import { Environment, type Site } from "./environment.js";
import { fieldsIn, type Field } from "./fields.js";
import { exportMarksOf, exportsOf, importsOf, isExport } from "./imports.js";
import { labelFacts } from "./labels.js";
import { isBare, isReassignment, isWithin, mayBeOutside, selfOf, type Outline } from "./model.js";
import { occurrencesIn } from "./occurrences.js";
import { outlineOf } from "./outline.js";
import { isInert, shortcutOf, type PlainNames } from "./shortcuts.js";
import { framed, offsetIn, outsideNames, snippetFacts, type CodeForm } from "./snippets.js";
import { spanOf } from "./trees.js";
import { outsideWriteOf } from "./writes.js";

export interface FileCode {
  moduleCode: ModuleCodeFacts;
  perParse: BlockFacts;
  /** `fresh` are the labels of arrays that the code's own sequence has just made. */
  factsOf(text: string, visibleLabels: readonly string[], form?: CodeForm, fresh?: readonly string[]): CodeFacts;
  /** What can be told of any text of the file by itself. */
  snippet(text: string, form?: CodeForm): SnippetFacts;
  /** Of the text between the braces after `=> Name`. */
  fieldsOf(text: string): Field[];
  occurrences(text: string, form: CodeForm, names: ReadonlySet<string>): Occurrence[];
  /** For the file that extends this one. */
  environment: Environment;
}

export interface FileCodeInput {
  dialect: Dialect;
  moduleCode: string;
  perParseCode: string;
  /** All code in the file's rules: any of it may change what the rest shares. Each is a list of statements. */
  blocks: readonly string[];
  /** That of the file which this one extends. */
  base?: FileCode | undefined;
}

export function analyseFileCode({ dialect, moduleCode, perParseCode, blocks, base }: FileCodeInput): FileCode {
  const outlines = new Map<string, Outline>();
  const outlineOfBlock = (text: string, form: CodeForm = "statements"): Outline => {
    const code = framed(text, form);
    if (!outlines.has(code)) outlines.set(code, outlineOf(code));
    return outlines.get(code)!;
  };
  const [moduleOutline, perParseOutline] = [outlineOf(moduleCode), outlineOf(perParseCode)];
  const environment = new Environment(
    dialect,
    moduleOutline,
    perParseOutline,
    [...new Set(blocks)].map((text) => outlineOfBlock(text)),
    base?.environment,
  );
  const finder = new BehaviourFinder(environment);
  const factsOfInitializer = (outline: Outline, text: string): BlockFacts =>
    blockFacts(outline, text, capturesOf({ outline, labels: [] }, environment, finder));
  const outlineOfAny = (text: string, form: CodeForm): Outline =>
    (form === "statements" && (text === moduleCode ? moduleOutline : text === perParseCode && perParseOutline)) ||
    outlineOfBlock(text, form);
  return {
    environment,
    moduleCode: {
      ...factsOfInitializer(moduleOutline, moduleCode),
      exported: exportsOf(moduleOutline),
      exportMarks: exportMarksOf(moduleOutline),
      hasExports: moduleOutline.statements.some(isExport),
      namesUsedAtOnce: namesUsedAtOnce(moduleOutline),
    },
    perParse: factsOfInitializer(perParseOutline, perParseCode),
    factsOf(text, labels, form = "statements", fresh = []) {
      const facts = codeFacts({ outline: outlineOfBlock(text, form), labels }, fresh, environment, finder);
      return { ...facts, captures: facts.captures.map((each) => ({ ...each, uses: unframed(each.uses, text, form) })) };
    },
    snippet: (text, form = "statements") => snippetFacts(outlineOfAny(text, form), text, form),
    fieldsOf: (text) => fieldsIn(outlineOfBlock(text, "fields"), text),
    occurrences: (text, form, names) => unframed(occurrencesIn(outlineOfAny(text, form), names), text, form),
  };
}

function unframed<Use extends { at: number }>(uses: Use[], text: string, form: CodeForm): Use[] {
  return uses.map((use) => ({ ...use, at: offsetIn(text, form, use.at) }));
}

/** The outside names that may be used while the code runs, and not only later, by a function that it declares. */
function namesUsedAtOnce({ top, operands }: Outline): Set<string> {
  const functions = [...top.bindings.values()].filter(
    ({ values }) => values.length === 1 && isBare(values[0], "function"),
  );
  const uncalled = new Set(functions);
  for (;;) {
    const deferred = [...uncalled].flatMap(({ values }) => spanOf(values[0]!.node));
    const running = operands.filter(({ at, inType }) => !inType && !isWithin(at, deferred));
    for (const { binding } of running) if (binding) uncalled.delete(binding);
    if (uncalled.size === deferred.length) return new Set(running.filter(mayBeOutside).map(({ name }) => name));
  }
}

function blockFacts(outline: Outline, text: string, captures: Capture[]): BlockFacts {
  const assignments = outline.operands.filter(
    (operand) => operand.head === "name" && isReassignment(operand) && (operand.binding?.isTopLevel ?? true),
  );
  return {
    declared: new Set(outline.top.bindings.keys()),
    names: outsideNames(outline),
    assigned: new Set(assignments.map(({ name }) => name)),
    vars: new Set([...outline.top.bindings.values()].flatMap(({ kind, name }) => (kind === "var" ? name : []))),
    usesThis: outline.operands.some(({ head, scope }) => head === "this" && !selfOf(scope)),
    imports: importsOf(outline, text),
    captures,
  };
}

function codeFacts(site: Site, fresh: readonly string[], environment: Environment, finder: BehaviourFinder): CodeFacts {
  const { outline } = site;
  const behaviour = finder.behaviourOf(site);
  const { labels, mutated, joined, onlyFields } = labelFacts(outline, site.labels);
  const effects =
    behaviour.has("makesIterator") ||
    (behaviour.has("impure") && (environment.dialect.assumesEffects || behaviour.has("stateful")));
  const mayMutate = labels.length > 0 && (effects || behaviour.has("mutates"));
  // Only a label that still holds its array is fresh.
  const arrays = fresh.filter((label) => mutated.includes(label));
  const mutatesOthers = (): boolean => finder.behaviourOf({ ...site, fresh: arrays }).has("mutates");
  const plainNames: PlainNames = {
    isLabel: (name) => site.labels.includes(name),
    hasText: environment.resolveOutside("text", site).kind === "builtin" && !environment.overwritten.has("text"),
  };
  return {
    names: outsideNames(outline),
    labels,
    builtins: new Set(BUILTINS.filter((name) => behaviour.has(name))),
    effects,
    raises: behaviour.has("throws") || behaviour.has("error") || behaviour.has("expected"),
    mayMutate,
    mayMutateResults: mayMutate && (effects || arrays.length === 0 || mutatesOthers()),
    mutated,
    inert: isInert(outline, plainNames),
    moves: behaviour.has("moves"),
    joined,
    onlyFields,
    shortcut: shortcutOf(outline, plainNames),
    captures: capturesOf(site, environment, finder),
    renewsState: behaviour.has("renewsState"),
    hiddenWrite: !effects && behaviour.has("writes") ? outsideWriteOf(site, environment) : null,
  };
}
