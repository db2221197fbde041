/** Checks each rule as it is written, templates included, whether or not anything uses it. */
import { RESERVED_WORDS } from "../code/words.js";
import type { DiagnosticCode, Problems, Related } from "../ir/diagnostics.js";
import type { InputKind } from "../ir/input.js";
import { placeIn, type Span } from "../ir/source.js";
import { isLibraryUse, syntaxChildren, type Bound, type Name, type Syntax, type SyntaxOf } from "../syntax/tree.js";
import { checkNodes } from "./check-nodes.js";
import { checkPeggyFile } from "./check-peggy.js";
import { inputsOf, libraryArity, libraryNames } from "./library.js";
import { inputKindOf, lookUp, markedIn, offeredNames, latest, ownAttribute, withBases } from "./lookup.js";
import { suggestion } from "./suggest.js";
import { codeOf, isTemplate, syntaxBelow, type Definition, type Unit } from "./unit.js";

type Labels = ReadonlyMap<string, Name>;

export function checkNames(units: Unit[], problems: Problems): void {
  const input = inputKindOf(units[0]!);
  for (const unit of units) {
    checkState(unit, problems);
    checkNodes(unit, units[0]!, problems);
    if (unit.file.dialect.peggySyntax) checkPeggyFile(unit, problems);
    for (const definition of unit.definitions) new RuleChecker(definition, input, problems).checkRule();
  }
}

function checkState({ file, syntax, code }: Unit, problems: Problems): void {
  if (syntax.state && code.moduleCode.declared.has("state")) {
    const message = 'With #state, the name "state" is taken. Rename the one that the module code declares.';
    problems.report("reserved-label", message, placeIn(file, syntax.state));
  }
}

class RuleChecker {
  readonly #definition: Definition;
  readonly #input: InputKind;
  readonly #problems: Problems;
  readonly #parameters: string[];

  constructor(definition: Definition, input: InputKind, problems: Problems) {
    this.#input = input;
    this.#definition = definition;
    this.#problems = problems;
    this.#parameters = definition.syntax.parameters.map(({ text }) => text);
  }

  checkRule(): void {
    const { unit, syntax } = this.#definition;
    syntax.parameters.forEach((parameter, index) => {
      if (this.#parameters.indexOf(parameter.text) === index) return;
      this.#report("duplicate-label", `There is already a parameter "${parameter.text}". Rename one.`, parameter);
    });
    for (const attribute of syntax.attributes) {
      const { name } = attribute;
      const first = name === "skip" || name === "word" ? markedIn(unit, name) : undefined;
      if ((first || name === "start") && isTemplate(this.#definition)) {
        this.#report("template-arguments", `A template cannot be the #${name} rule: it needs arguments.`, attribute);
      } else if (first && first !== latest(this.#definition)) {
        const related = { message: "The first is here.", place: placeIn(first.unit.file, first.syntax.name) };
        const message =
          first.unit === unit
            ? `A file has one #${name} rule. Join the two with "/".`
            : `The base has a #${name} rule already. To change it, write #override ${first.syntax.name.text} = …`;
        this.#report("duplicate-rule", message, attribute, related);
      } else if (name === "pure" && ownAttribute(syntax, "effects")) {
        this.#report("syntax", "A rule is #pure or has #effects, not both.", attribute);
      }
    }
    this.#check(syntax.body, new Map());
  }

  #report(code: DiagnosticCode, message: string, span: Span, related?: Related): void {
    this.#problems.report(code, message, placeIn(this.#definition.unit.file, span), related);
  }

  #check(node: Syntax, labels: Labels): void {
    if (node.kind === "sequence") return this.#checkSequence(node, labels);
    if (node.kind === "reference") return this.#checkReference(node, labels);
    if (node.kind === "repeat") this.#checkBounds(node, labels);
    if (
      node.kind === "choice" &&
      node !== this.#definition.syntax.body &&
      node.alternatives.some(({ level }) => level)
    ) {
      this.#report("syntax", "Levels mark the alternatives of a whole rule. Move these to a rule of their own.", node);
    }
    for (const child of syntaxChildren(node)) this.#check(child, labels);
  }

  #checkSequence(node: SyntaxOf<"sequence">, outer: Labels): void {
    const labels = new Map(outer);
    for (const item of node.items) {
      if (item.kind === "cut") continue;
      this.#check(item.body, labels);
      if (item.pluck && (node.code ?? node.node)) {
        const rival = node.code ? "an action" : '"=>"';
        this.#report("syntax", `"@" and ${rival} both give the sequence's value. Use a label instead of "@".`, item);
      }
      if (!item.label) continue;
      this.#checkLabel(item.label, labels, node);
      labels.set(item.label.text, item.label);
    }
  }

  #checkLabel(label: Name, labels: Labels, sequence: Syntax): void {
    const { file } = this.#definition.unit;
    const earlier = labels.get(label.text);
    if (earlier) {
      const related = { message: "The first is here.", place: placeIn(file, earlier) };
      this.#report("duplicate-label", `The label "${label.text}" is already in use. Rename one.`, label, related);
    } else if (RESERVED_WORDS.has(label.text) && (file.dialect.peggySyntax || this.#isRead(label, sequence))) {
      const why = file.dialect.peggySyntax ? "" : ", so code cannot read it";
      this.#report(
        "reserved-label",
        `"${label.text}" is a reserved word of JavaScript${why}. Rename the label.`,
        label,
      );
    }
  }

  /** Code that tries to read a label such as `default` cannot be parsed. */
  #isRead({ text: name, end }: Name, sequence: Syntax): boolean {
    return syntaxBelow(sequence)
      .flatMap(codeOf)
      .some(([{ text, start }, form]) => {
        const { names, error } = this.#definition.unit.code.snippet(text, form);
        return start > end && (names.has(name) || (error !== null && new RegExp(`\\b${name}\\b`).test(text)));
      });
  }

  #checkSuper(node: Syntax): void {
    const { syntax, replaces } = this.#definition;
    if (!ownAttribute(syntax, "override")) {
      this.#report("undefined-rule", "%super is the body of a rule that is replaced. It stands in an #override.", node);
    } else if (replaces && hasLevels(replaces) && !wholeAlternatives(syntax.body).includes(node)) {
      const message = `"${syntax.name.text}" has levels in the base, so %super must be a whole alternative of the rule.`;
      this.#report("syntax", message, node);
    }
  }

  #checkBounds({ min, max }: SyntaxOf<"repeat">, labels: Labels): void {
    for (const bound of [min, max]) if (bound) this.#checkBound(bound, labels, min === max);
    if (min?.kind === "number" && max?.kind === "number" && min.value > max.value) {
      this.#report("syntax", `At least ${min.value} and at most ${max.value} can never match. Swap the counts.`, min);
    }
  }

  #checkBound(bound: Bound, labels: Labels, isExact: boolean): void {
    if (bound.kind !== "name" || labels.has(bound.text) || this.#parameters.includes(bound.text)) return;
    const message =
      isExact && this.#definition.unit.scope.has(bound.text)
        ? `Alternatives are separated by "/", not by "|". (Bars hold a count, and "${bound.text}" is a rule.)`
        : `The count "${bound.text}" is not a label that stands before it.`;
    this.#report("syntax", message, bound);
  }

  #checkReference(node: SyntaxOf<"reference">, labels: Labels): void {
    if (isLibraryUse(node, "super")) this.#checkSuper(node);
    // Expansion tells when the argument of %same is no label.
    const takesLabel = isLibraryUse(node, "same");
    for (const argument of node.args) {
      const isLabel = argument.kind === "reference" && !argument.namespace && (takesLabel || labels.has(argument.name));
      if (!isLabel || argument.args.length > 0) this.#check(argument, labels);
    }
    const arity = this.#arityOf(node);
    if (arity === undefined) return this.#report("undefined-rule", this.#undefinedMessage(node, labels), node);
    if (node.namespace === "%") this.#checkInput(node);
    if (arity === null || (node.args.length >= arity[0] && node.args.length <= arity[1])) return;
    const [least, most] = arity;
    const count =
      least === most ? String(least || "no") : most === Infinity ? `${least} or more` : `${least} or ${most}`;
    const message = `"${referenceName(node)}" takes ${count} argument${most === 1 ? "" : "s"}, not ${node.args.length}.`;
    this.#report("template-arguments", message, node);
  }

  #checkInput(node: SyntaxOf<"reference">): void {
    const kinds = inputsOf(node.name, node.args.length);
    if (kinds.includes(this.#input)) return;
    const name = `%${node.name}${kinds.length < inputsOf(node.name).length ? " with an escape" : ""}`;
    const fix = this.#input === "text" ? ` To change that, write #input ${kinds[0]} before the first rule.` : "";
    this.#report("input", `${name} needs ${kinds.join(" or ")}, and this grammar reads ${this.#input}.${fix}`, node);
  }

  #arityOf({ namespace, name }: SyntaxOf<"reference">): readonly [number, number] | null | undefined {
    const { unit } = this.#definition;
    if (namespace === "%") return libraryArity(name, unit.file);
    if (namespace === null && this.#parameters.includes(name)) return [0, 0];
    const target = lookUp(unit, namespace, name);
    // The rule may be one of a base that could not be read.
    if (target === undefined && withBases(unit).some(({ syntax, base }) => syntax.base && !base)) return null;
    return target && [target.syntax.parameters.length, target.syntax.parameters.length];
  }

  #undefinedMessage({ namespace, name }: SyntaxOf<"reference">, labels: Labels): string {
    const { unit } = this.#definition;
    if (namespace === "%") return `The library has no "%${name}".${suggestion(name, libraryNames(this.#input), "%")}`;
    if (namespace !== null) {
      const other = unit.namespaces.get(namespace);
      if (!other) return `Nothing is imported as "${namespace}".${suggestion(namespace, unit.namespaces.keys())}`;
      return `"${namespace}" has no rule "${name}".${suggestion(name, offeredNames(other), `${namespace}.`)}`;
    }
    const close = suggestion(name, [...unit.scope.keys(), ...this.#parameters]);
    const offered = libraryNames(this.#input).find((each) => each.toLowerCase() === name.toLowerCase());
    const meant = labels.has(name) ? `%same<${name}>` : offered && `%${offered}`;
    return `The rule "${name}" is not defined.${close || (meant ? ` Did you mean "${meant}"?` : "")}`;
  }
}

function wholeAlternatives(body: Syntax): Syntax[] {
  return body.kind === "choice" ? syntaxChildren(body) : [body];
}

function hasLevels({ syntax: { body }, replaces }: Definition): boolean {
  if (body.kind === "choice" && body.alternatives.some(({ level }) => level)) return true;
  return !!replaces && wholeAlternatives(body).some((node) => isLibraryUse(node, "super")) && hasLevels(replaces);
}

function referenceName({ namespace, name }: SyntaxOf<"reference">): string {
  return namespace === null ? name : namespace === "%" ? `%${name}` : `${namespace}.${name}`;
}
