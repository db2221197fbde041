import { parseTree } from "../../../generated/tree-reader.js";
import { inspect, type Inspection } from "../../core/inspect.js";
import { settingsFor } from "../../core/settings.js";
import { Problems, type Diagnostic } from "../../ir/diagnostics.js";
import type { InputKind } from "../../ir/input.js";
import { sourceFile, type SourceFile } from "../../ir/source.js";
import { findGrammar } from "../../resolve/find-grammar.js";
import type { LinkOptions } from "../../resolve/link.js";
import { inputKindOf } from "../../resolve/lookup.js";
import type { Definition, Unit } from "../../resolve/unit.js";
import type { Name, RuleSyntax } from "../../syntax/tree.js";
import { describeNames } from "../../types/name-types.js";
import { ValueTypes } from "../../types/value-types.js";
import type { EditorTree } from "../parser.js";

/** The rule that the offset is in, or else the one before it. */
export function ruleAt({ definitions }: Unit, offset: number): Definition | undefined {
  return definitions.findLast(({ syntax }) => syntax.start <= offset);
}

/** One state of a grammar's text, whatever its errors. Each fact about it is worked out when it is first read. */
export class GrammarDocument {
  readonly file: SourceFile;
  /** How the grammars that it imports or extends are found. */
  readonly linking: LinkOptions;
  #inspection: Inspection | undefined;
  #tree: EditorTree | undefined;
  #values: ValueTypes | undefined;
  #types: ReadonlyMap<Name, string> | undefined;

  constructor(file: SourceFile, linking: LinkOptions = {}) {
    this.file = file;
    this.linking = linking;
  }

  get inspection(): Inspection {
    return (this.#inspection ??= inspect(this.file, settingsFor({}), this.linking));
  }

  get unit(): Unit {
    return this.inspection.units[0]!;
  }

  /** Those of all its files. TypeScript's are not among them. */
  get diagnostics(): Diagnostic[] {
    return this.inspection.diagnostics();
  }

  /** Of `grammar/fex.fex`. Unlike the unit's syntax, it has the comments, and the insides of a rule with an error. */
  get tree(): EditorTree {
    return (this.#tree ??= parseTree(this.file.text, { peggy: this.file.dialect.peggySyntax }));
  }

  get input(): InputKind {
    return inputKindOf(this.unit);
  }

  get values(): ValueTypes | undefined {
    const { expansion } = this.inspection;
    return (this.#values ??= expansion && new ValueTypes(expansion.grammar));
  }

  /** Those of this file. The compiler makes nothing of them. */
  get unusedTemplates(): RuleSyntax[] {
    const places = [...(this.inspection.expansion?.grammar.rules.values() ?? [])].map(({ place }) => place);
    const expanded = new Set(places.filter(({ file }) => file === this.file).map(({ start }) => start));
    return this.unit.syntax.rules.filter(({ name, parameters }) => parameters.length > 0 && !expanded.has(name.start));
  }

  /** Of a rule or a label, as far as it can be told without a type checker. */
  typeOf(name: Name): string | undefined {
    return (this.#types ??= this.values && describeNames(this.inspection.units, this.values))?.get(name);
  }

  /** The same for all paths to one file. */
  identify(path: string): string {
    return this.linking.identify?.(path) ?? path;
  }

  /** The grammar that an `import` or `#extends` of this file names. */
  fileNamed(path: Name): SourceFile | null {
    return findGrammar(this.file, path, "import", new Problems(), this.linking);
  }

  withText(text: string): GrammarDocument {
    return new GrammarDocument(sourceFile(this.file.path, text, this.file.dialect), this.linking);
  }
}
