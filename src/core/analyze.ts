/** What an editor needs to know of a grammar, which is mostly half written. */
import { GrammarError, Problems, type Diagnostic } from "../ir/diagnostics.js";
import type { Grammar } from "../ir/grammar.js";
import { locationOf, placeIn, textAt, type Place } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";
import { expand } from "../lower/expand/index.js";
import { checkNames } from "../resolve/check-names.js";
import { link } from "../resolve/link.js";
import { usesIn } from "../resolve/references.js";
import { codeIn, pathsOf, syntaxBelow, type Definition, type Unit } from "../resolve/unit.js";
import type { SourceLocation } from "../runtime/errors/location.js";
import { TypeDescriber } from "../types/describe.js";
import { ValueTypes, type ValueType } from "../types/value-types.js";
import { linkOptionsOf, type Host } from "./host.js";
import { lower } from "./pipeline.js";
import { rootFile, settingsFor, type GrammarOptions } from "./settings.js";

export interface GrammarAnalysis {
  /** Errors and, if there are none in the rules, warnings. */
  diagnostics: Diagnostic[];
  /** The paths of the grammar and of all grammars that it extends or imports. */
  files: string[];
  /** Those of all files, the grammar's own first. A rule with a syntax error is there if its name can be read. */
  rules: RuleInfo[];
  references: Reference[];
}

export interface RuleInfo {
  name: string;
  /** Of its name. */
  location: SourceLocation;
  /** Of all its text. */
  extent: SourceLocation;
  parameters: string[];
  attributes: string[];
  /** As TypeScript. What only a type checker could tell is `unknown`. */
  type: string;
  labels: LabelInfo[];
}

export interface LabelInfo {
  name: string;
  location: SourceLocation;
  type: string;
}

/** A name that is used in an expression or an import. */
export interface Reference {
  kind: "rule" | "library" | "parameter" | "label";
  name: string;
  location: SourceLocation;
  /** Of the name that it refers to. Missing for the library, and for a rule that is not defined. */
  definition?: SourceLocation;
}

/** Throws only for wrong options. */
export function analyzeWith(host: Host, source: string, options: GrammarOptions): GrammarAnalysis {
  const settings = settingsFor(options);
  const problems = new Problems();
  const units = link(rootFile(source, options), problems, {
    ...linkOptionsOf(host, options.readGrammar),
    tolerant: true,
  });
  checkNames(units, problems);
  const expansion = unlessRefused(() => expand(units, settings, problems));
  if (expansion) unlessRefused(() => lower(units, expansion, settings, problems, []));
  for (const unit of units) checkCode(unit, problems);

  const types = expansion ? typesByPlace(expansion.grammar) : new Map<string, string>();
  return {
    diagnostics: problems.list(),
    files: pathsOf(units),
    rules: units.flatMap(({ definitions }) => definitions.map((definition) => ruleInfo(definition, types))),
    references: units.flatMap(usesIn).map(({ kind, name, place, target }) => {
      return { kind, name, location: locationOf(place), ...(target && { definition: locationOf(target) }) };
    }),
  };
}

/** A stage that stops has reported why. */
function unlessRefused<Result>(stage: () => Result): Result | undefined {
  try {
    return stage();
  } catch (error) {
    if (error instanceof GrammarError) return undefined;
    throw error;
  }
}

function checkCode({ file, syntax, code }: Unit, problems: Problems): void {
  for (const [{ text, start, end }, form] of codeIn(syntax)) {
    const { error } = code.snippet(text, form);
    if (error)
      problems.report("syntax", error.message, {
        file,
        start: start + error.at,
        end: Math.min(start + error.at + 1, end),
      });
  }
}

function keyOf({ file, end }: Place, label = ""): string {
  return `${label} ${end} ${file.path}`;
}

/** For each rule, by the end of its name, and for each label, by the end of its expression. A template's uses are joined. */
function typesByPlace(grammar: Grammar<"surface">): Map<string, string> {
  const values = new ValueTypes(grammar);
  const describer = new TypeDescriber(values);
  const texts = new Map<string, string>();
  const unions = new Map<string, ValueType[]>();
  const add = (key: string, type: ValueType): void => void unions.set(key, [...(unions.get(key) ?? []), type]);
  for (const rule of grammar.rules.values()) {
    if (rule.origin === "library") continue;
    if (rule.origin === "rule") texts.set(keyOf(rule.place), describer.ofRule(rule));
    if (rule.origin === "template") add(keyOf(rule.place), values.ofRule(rule));
    for (const node of descendants(rule.body))
      if (node.kind === "bind" && node.body.place)
        add(keyOf(node.body.place, node.variable.name), values.ofVariable(node.variable)!);
  }
  for (const [key, items] of unions) texts.set(key, describer.of({ kind: "union", items }));
  return texts;
}

function ruleInfo({ unit: { file }, syntax }: Definition, types: ReadonlyMap<string, string>): RuleInfo {
  const name = placeIn(file, syntax.name);
  const elements = syntaxBelow(syntax.body).flatMap((node) => (node.kind === "sequence" ? node.items : []));
  const labels = elements.flatMap((element) => {
    if (element.kind === "cut" || !element.label) return [];
    const { label, body } = element;
    const [type = "unknown"] = [body, element].flatMap(
      (span) => types.get(keyOf(placeIn(file, span), label.text)) ?? [],
    );
    return { name: label.text, location: locationOf(placeIn(file, label)), type };
  });
  return {
    name: syntax.name.text,
    location: locationOf(name),
    extent: locationOf(placeIn(file, syntax)),
    parameters: syntax.parameters.map(({ text }) => text),
    attributes: syntax.attributes.map((attribute) => attribute.name),
    type: syntax.type ? textAt(placeIn(file, syntax.type)) : (types.get(keyOf(name)) ?? "unknown"),
    labels: labels.sort((a, b) => a.location.start.offset - b.location.start.offset),
  };
}
