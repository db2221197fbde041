/** Every name in a grammar file, where it is defined and where it is used, in rules and in code. */
import { outsideVariablesIn } from "../../code/variables.js";
import { placeIn, type Place, type Span } from "../../ir/source.js";
import { lookUp, withBases, withReplaced } from "../../resolve/lookup.js";
import { labelScopes, usesIn, type Use } from "../../resolve/references.js";
import { codeIn, codeOf, labelledIn, type Definition, type Unit } from "../../resolve/unit.js";
import type { ImportSyntax, Name } from "../../syntax/tree.js";
import type { GrammarDocument } from "./document.js";

export interface Occurrence extends Omit<Use, "kind" | "namespace"> {
  kind: Use["kind"] | "namespace";
  /** The same for all names of one thing. A rule and its overrides are one thing. */
  symbol: string;
  /** The same for the names that must be spelled alike. A rule has a second spelling if it is imported `as` another. */
  spelling: string;
  defines?: true;
  /** It is a key of an object too, as in `{ a }`. */
  isShorthand?: boolean;
}

/** The name of a rule whose type code asks for, as in `Rules["A" | "B"]`. */
const RULE_TYPE = /(?<=\bRules\[[\s|]*(?:["'][^"'\s]+["']\s*\|\s*)*["'])[^"'\s|]+(?=["'])/g;

const found = new WeakMap<Unit, Occurrence[]>();

/** In the order written. */
export function occurrencesIn(document: GrammarDocument, unit = document.unit): Occurrence[] {
  if (!found.has(unit)) found.set(unit, new Finder(document, unit).all());
  return found.get(unit)!;
}

/** The name that the cursor is in, or else just behind. */
export function occurrenceAt(document: GrammarDocument, offset: number): Occurrence | undefined {
  const startOf = ({ kind, place }: Occurrence): number => place.start - Number(kind === "library");
  return occurrencesIn(document).findLast((each) => startOf(each) <= offset && offset <= each.place.end);
}

class Finder {
  readonly #document: GrammarDocument;
  readonly #unit: Unit;
  readonly #fileKeys = new Map<string, string>();

  constructor(document: GrammarDocument, unit: Unit) {
    this.#document = document;
    this.#unit = unit;
  }

  all(): Occurrence[] {
    const unit = this.#unit;
    return [
      ...usesIn(unit).flatMap((use) => this.#ofUse(use)),
      ...unit.syntax.imports.flatMap(({ bindings }) => bindings).flatMap((binding) => this.#ofBinding(binding)),
      ...unit.definitions.flatMap((definition) => [...this.#definedBy(definition), ...this.#inCodeOf(definition)]),
      ...this.#ruleTypes(),
    ].sort((a, b) => a.place.start - b.place.start);
  }

  #keyOf({ file: { path }, start }: Place): string {
    if (!this.#fileKeys.has(path)) this.#fileKeys.set(path, this.#document.identify(path));
    return `${start} ${this.#fileKeys.get(path)}`;
  }

  #at(span: Span): Place {
    return placeIn(this.#unit.file, span);
  }

  #plain(kind: Occurrence["kind"], name: string, place: Place, target: Place | undefined): Occurrence {
    const symbol = `${kind} ${target ? this.#keyOf(target) : name}`;
    return { kind, name, place, target, symbol, spelling: symbol };
  }

  /** A name that is `qualified` by a namespace or an import is the other file's, and never an alias. */
  #rule(name: string, place: Place, rule: Definition | null | undefined, qualified = false): Occurrence {
    if (!rule) return this.#plain("rule", name, place, undefined);
    const { symbol } = this.#plain("rule", name, place, nameOf(withReplaced(rule).at(-1)!));
    const alias = qualified ? undefined : this.#importOf(name, ({ imported }) => ![name, "*"].includes(imported.text));
    return {
      kind: "rule",
      name,
      place,
      target: nameOf(rule),
      rule,
      symbol,
      spelling: alias ? this.#keyOf(alias) : symbol,
    };
  }

  /** Where the file or a base binds this name. */
  #importOf(name: string, isWanted: (binding: ImportSyntax["bindings"][number]) => boolean): Place | undefined {
    for (const { file, syntax } of withBases(this.#unit))
      for (const binding of syntax.imports.flatMap(({ bindings }) => bindings))
        if (binding.local.text === name && isWanted(binding)) return placeIn(file, binding.local);
    return undefined;
  }

  #namespace(name: Name): Occurrence {
    const target = this.#importOf(name.text, ({ imported }) => imported.text === "*");
    return this.#plain("namespace", name.text, this.#at(name), target);
  }

  #ofUse({ kind, name, place, target, rule, namespace }: Use): Occurrence[] {
    if (kind !== "rule") return [{ ...this.#plain(kind, name, place, target), ...(rule && { rule }) }];
    return [this.#rule(name, place, rule, !!namespace), ...(namespace ? [this.#namespace(namespace)] : [])];
  }

  /** The local name of a rule is a use already. */
  #ofBinding({ imported, local }: ImportSyntax["bindings"][number]): Occurrence[] {
    if (imported.text === "*") return [{ ...this.#namespace(local), defines: true }];
    const rule = lookUp(this.#unit, null, local.text);
    if (imported.start === local.start || (imported.text === "default" && rule?.syntax.name.text !== "default"))
      return [];
    const quotes = Number(/["']/.test(this.#unit.file.text[imported.start]!));
    const place = this.#at({ start: imported.start + quotes, end: imported.end - quotes });
    return [this.#rule(imported.text, place, rule, true)];
  }

  #definedBy(definition: Definition): Occurrence[] {
    const { name, parameters, body } = definition.syntax;
    const own = (kind: Occurrence["kind"], each: Name): Occurrence =>
      this.#plain(kind, each.text, this.#at(each), this.#at(each));
    return [
      this.#rule(name.text, this.#at(name), definition),
      ...parameters.map((parameter) => own("parameter", parameter)),
      ...labelledIn(body).map(({ label }) => own("label", label)),
    ].map((occurrence) => ({ ...occurrence, defines: true }));
  }

  #inCodeOf({ syntax: { parameters, body } }: Definition): Occurrence[] {
    return [...labelScopes(body)].flatMap(([node, labels]) =>
      [...new Map(codeOf(node))].flatMap(([code, form]) =>
        outsideVariablesIn(code.text, form).flatMap(({ name, at, role }) => {
          const place = this.#at({ start: code.start + at, end: code.start + at + name.length });
          const label = labels.get(name);
          const local = label ?? parameters.find(({ text }) => text === name && this.#isPassed(name, place));
          if (!local) return [];
          const occurrence = this.#plain(label ? "label" : "parameter", name, place, this.#at(local));
          return { ...occurrence, isShorthand: role === "property" };
        }),
      ),
    );
  }

  /** Code sees a parameter only if the argument is a number or a label. Otherwise the name may be a global's. */
  #isPassed(name: string, { file, start }: Place): boolean {
    return (this.#document.values?.codes ?? []).some(
      ({ place, params }) =>
        place.file === file && place.start <= start && start < place.end && params.some((each) => each.name === name),
    );
  }

  #ruleTypes(): Occurrence[] {
    const unit = this.#unit;
    if (!unit.file.dialect.typed || unit.code.moduleCode.declared.has("Rules")) return [];
    return [...new Map(codeIn(unit.syntax)).keys()].flatMap((code) =>
      [...code.text.matchAll(RULE_TYPE)].flatMap(({ 0: name, index }) => {
        const rule = lookUp(unit, null, name);
        const start = code.start + index;
        return rule ? this.#rule(name, this.#at({ start, end: start + name.length }), rule) : [];
      }),
    );
  }
}

function nameOf({ unit, syntax }: Definition): Place {
  return placeIn(unit.file, syntax.name);
}
