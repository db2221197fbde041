/**
 * Facts about a grammar's own code, judged from tokens. Each text is read into an outline (outline/), its names are
 * resolved against the initializers (environment.ts), and what it may do is gathered through helpers (behaviour.ts).
 */
import { BUILTINS, type BlockFacts, type CodeFacts } from "../ir/code.js";
import type { Dialect } from "../ir/dialect.js";
import { BehaviourFinder } from "./behaviour.js";
import { Environment, mayBeOutside, type Site } from "./environment.js";
import { labelFacts } from "./labels.js";
import { outlineOf } from "./outline/index.js";
import { isReassignment, selfOf, type Outline } from "./outline/model.js";
import { isInert, shortcutOf, type PlainNames } from "./shortcuts.js";

export { specifiersIn } from "./outline/imports.js";
export { hasRequiredMember, identifiersIn, namesIn, renameIdentifiers } from "./outline/snippets.js";

export interface FileCode {
  moduleCode: BlockFacts;
  perParse: BlockFacts;
  factsOf(code: string, visibleLabels: readonly string[]): CodeFacts;
}

export interface FileCodeInput {
  dialect: Dialect;
  moduleCode: string;
  perParseCode: string;
  /** Every action, predicate and count of the file: any of them may change what the others share. */
  blocks: readonly string[];
}

export function analyseFileCode({ dialect, moduleCode, perParseCode, blocks }: FileCodeInput): FileCode {
  const read = (code: string): Outline => outlineOf(code, dialect.typed);
  const outlines = new Map<string, Outline>();
  const outlineOfBlock = (code: string): Outline => {
    const outline = outlines.get(code) ?? read(code);
    outlines.set(code, outline);
    return outline;
  };
  const environment = new Environment(
    dialect,
    read(moduleCode),
    read(perParseCode),
    [...new Set(blocks)].map(outlineOfBlock),
  );
  const finder = new BehaviourFinder(environment);
  return {
    moduleCode: blockFacts(environment.moduleCode),
    perParse: blockFacts(environment.perParse),
    factsOf: (code, labels) => codeFacts({ outline: outlineOfBlock(code), labels }, environment, finder),
  };
}

function outsideNames({ operands, typeNames }: Outline): Set<string> {
  const names = new Set([...operands.filter(mayBeOutside).map(({ name }) => name), ...typeNames]);
  names.delete("import");
  return names;
}

function blockFacts(outline: Outline): BlockFacts {
  const assignments = outline.operands.filter(
    (operand) => operand.head === "name" && isReassignment(operand) && (operand.binding?.isTopLevel ?? true),
  );
  return {
    declared: new Set(outline.top.bindings.keys()),
    names: outsideNames(outline),
    locals: outline.locals,
    assigned: new Set(assignments.map(({ name }) => name)),
    vars: new Set([...outline.top.bindings.values()].flatMap(({ kind, name }) => (kind === "var" ? name : []))),
    usesThis: outline.operands.some(({ head, scope }) => head === "this" && !selfOf(scope)),
    imports: outline.imports,
    firstExport: outline.firstExport,
  };
}

function codeFacts(site: Site, environment: Environment, finder: BehaviourFinder): CodeFacts {
  const { outline } = site;
  const behaviour = finder.behaviourOf(site);
  const { labels, mutated, joined } = labelFacts(outline, site.labels);
  const effects = behaviour.has("impure") && (environment.dialect.assumesEffects || behaviour.has("stateful"));
  const plainNames: PlainNames = {
    isLabel: (operand) => environment.resolve(operand, site).kind === "label",
    isText: (operand) =>
      operand.name === "text" &&
      environment.resolve(operand, site).kind === "builtin" &&
      !environment.overwritten.has("text"),
  };
  return {
    names: outsideNames(outline),
    locals: outline.locals,
    labels,
    builtins: new Set(BUILTINS.filter((name) => behaviour.has(name))),
    effects,
    raises: behaviour.has("throws") || behaviour.has("error") || behaviour.has("expected"),
    mayMutate: labels.length > 0 && (effects || behaviour.has("mutates")),
    mutated,
    inert: isInert(outline, plainNames),
    moves: behaviour.has("moves"),
    joined,
    shortcut: shortcutOf(outline, plainNames),
  };
}
