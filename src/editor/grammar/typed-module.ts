/** The grammar's code with its types, as a type checker reads it: the module that a build would write, without the rules. */
import { assemble, type Assembly } from "../../codegen/assembly/assemble.js";
import { generateModule } from "../../codegen/module/index.js";
import { settingsFor } from "../../core/settings.js";
import { NEVER } from "../../ir/build.js";
import { Problems } from "../../ir/diagnostics.js";
import { compilerRule, type Grammar } from "../../ir/grammar.js";
import { placeIn, sourceFile, type Place, type SourceFile } from "../../ir/source.js";
import { labelledIn } from "../../resolve/unit.js";
import { typesOfNames } from "../../types/name-types.js";
import { cutTypeCycles } from "../../types/type-cycles.js";
import { GrammarDocument } from "./document.js";

export interface TypedModule extends Assembly {
  /** The file that the regions of the document's own code name. */
  root: SourceFile;
  /** The names of rules and labels. The member `n` of the module's interface `$Asked` is the type of the name `n`. */
  names: Place[];
}

/** Without the rules, it needs no stage that an error could stop. `runtime` is the specifier of the runtime's types. */
export function typedModule(given: GrammarDocument, runtime: string): TypedModule | undefined {
  const { file } = given;
  const document = withAllTypes(given);
  const { values, inspection } = document;
  const { units, expansion } = inspection;
  if (!values || !expansion) return undefined;

  const top = { file: document.file, start: 0, end: 0 };
  const never = compilerRule<never>("%never", "", NEVER, top);
  const starts = expansion.grammar.entries.length > 0 ? expansion.grammar.entries : [never];
  const entries = starts.map(({ name }) => ({ name, whole: never.name }));
  const empty: Grammar<never> = { ...expansion.grammar, rules: new Map([[never.name, never]]), entries };

  const types = typesOfNames(units, values);
  const asked = units
    .flatMap(({ definitions }) => definitions)
    .flatMap(({ unit, syntax }) =>
      [syntax.name, ...labelledIn(syntax.body).map(({ label }) => label)].flatMap((name) => {
        const type = types.get(name);
        return type ? { place: placeIn(unit.file, name), type } : [];
      }),
    );
  const skeleton = generateModule({
    units,
    settings: { ...settingsFor({ filename: file.path, keepImports: true }), runtimeSpecifier: runtime },
    named: expansion.named,
    types: { values, cuts: cutTypeCycles(values, new Problems()), asked: asked.map(({ type }) => type) },
    lowered: empty,
    plain: empty,
    optimized: empty,
    tree: () => {
      throw new Error("A module without rules has no syntax tree.");
    },
  });
  return { ...assemble(skeleton), root: document.file, names: asked.map(({ place }) => place) };
}

/** Gives types to code that a build leaves without: Peggy's, and that of a template which nothing uses yet. */
function withAllTypes(document: GrammarDocument): GrammarDocument {
  const { path, text, dialect } = document.file;
  // As an expression, a number is an error, and so has any type.
  const uses = document.unusedTemplates.map(
    ({ name, parameters }) => `${name.text}<${parameters.map(() => 0).join()}>`,
  );
  if (dialect.typed && uses.length === 0) return document;
  const whole = uses.length > 0 ? `${text}\nunused$ = ${uses.join(" ")}` : text;
  return new GrammarDocument(sourceFile(path, whole, { ...dialect, typed: true }), document.linking);
}

/** Where an offset in the root's code lies in the module. A template's code is there once for each use; this is the first. */
export function offsetInModule({ regions, root }: TypedModule, offset: number): number | undefined {
  const holding = regions.filter(
    ({ copied, place }) => copied && place.file === root && place.start <= offset && offset <= place.end,
  );
  const region = holding.find(({ place }) => offset < place.end) ?? holding[0];
  return region && region.start + offset - region.place.start;
}
