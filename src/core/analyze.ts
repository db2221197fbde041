/** What an editor needs to know of a grammar, which is mostly half written. */
import type { Diagnostic } from "../ir/diagnostics.js";
import { locationOf, placeIn, textAt } from "../ir/source.js";
import { usesIn } from "../resolve/references.js";
import { labelledIn, pathsOf, type Definition } from "../resolve/unit.js";
import type { SourceLocation } from "../runtime/errors/location.js";
import type { Name } from "../syntax/tree.js";
import { describeNames } from "../types/name-types.js";
import { ValueTypes } from "../types/value-types.js";
import { linkOptionsOf, type Host } from "./host.js";
import { inspect } from "./inspect.js";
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
  const linking = linkOptionsOf(host, options.readGrammar);
  const { units, expansion, diagnostics } = inspect(rootFile(source, options), settings, linking);
  const types = expansion ? describeNames(units, new ValueTypes(expansion.grammar)) : new Map<Name, string>();
  return {
    diagnostics: diagnostics(),
    files: pathsOf(units),
    rules: units.flatMap(({ definitions }) => definitions.map((definition) => ruleInfo(definition, types))),
    references: units.flatMap(usesIn).map(({ kind, name, place, target }) => {
      return { kind, name, location: locationOf(place), ...(target && { definition: locationOf(target) }) };
    }),
  };
}

function ruleInfo({ unit: { file }, syntax }: Definition, types: ReadonlyMap<Name, string>): RuleInfo {
  const typeOf = (name: Name): string => types.get(name) ?? "unknown";
  const labels = labelledIn(syntax.body).map(({ label }) => {
    return { name: label.text, location: locationOf(placeIn(file, label)), type: typeOf(label) };
  });
  return {
    name: syntax.name.text,
    location: locationOf(placeIn(file, syntax.name)),
    extent: locationOf(placeIn(file, syntax)),
    parameters: syntax.parameters.map(({ text }) => text),
    attributes: syntax.attributes.map((attribute) => attribute.name),
    type: syntax.type ? textAt(placeIn(file, syntax.type)) : typeOf(syntax.name),
    labels: labels.sort((a, b) => a.location.start.offset - b.location.start.offset),
  };
}
