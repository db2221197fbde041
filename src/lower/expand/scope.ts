import type { FileCode } from "../../code/index.js";
import type { Variable } from "../../ir/nodes.js";
import { placeIn, type Place, type SourceFile, type Span } from "../../ir/source.js";
import { codeOf, syntaxBelow, type Definition } from "../../resolve/unit.js";
import { isLibraryUse, type Syntax } from "../../syntax/tree.js";

/** What the names in an expression mean. */
export interface Scope {
  /** The rule in whose text the expression stands. */
  definition: Definition;
  params: ReadonlyMap<string, Argument>;
  labels: ReadonlyMap<string, Variable>;
  /** In the library: the user's reference that led there, which takes the blame for problems. */
  use: Place | null;
  /** How many template uses led here. */
  depth: number;
}

/** An expression given to a template, closed over the names that it mentions. */
export interface Argument {
  syntax: Syntax;
  scope: Scope;
  /** Arguments with one id differ at most in the variables that they capture. */
  id: number;
  /** Its own labels, then those of the parameters that it mentions. */
  captures: Variable[];
}

export function blame(scope: Scope, span: Span): Place {
  return scope.use ?? placeIn(scope.definition.unit.file, span);
}

/** The scope of the body that `%super` stands for. It has the same arguments under its own names, and no labels. */
export function superScope(scope: Scope, replaced: Definition): Scope {
  const own = scope.definition.syntax.parameters;
  const params = replaced.syntax.parameters.map(({ text }, i) => [text, scope.params.get(own[i]!.text)!] as const);
  return { ...scope, definition: replaced, params: new Map(params), labels: new Map() };
}

export function argumentNamed(syntax: Syntax, scope: Scope): Argument | undefined {
  return syntax.kind === "reference" && syntax.namespace === null ? scope.params.get(syntax.name) : undefined;
}

/** The label that an argument names, if it is one bare name. */
export function labelNamed({ syntax, scope }: Pick<Argument, "syntax" | "scope">): Variable | undefined {
  const isBare = syntax.kind === "reference" && syntax.namespace === null && syntax.args.length === 0;
  return isBare ? scope.labels.get(syntax.name) : undefined;
}

export function sourceText({ syntax, scope }: Argument): string {
  return scope.definition.unit.file.text.slice(syntax.start, syntax.end);
}

function mentionedNames(nodes: Syntax[], code: FileCode): Set<string> {
  return new Set(
    nodes.flatMap((node) => [
      ...(node.kind === "reference" && node.namespace === null ? [node.name] : []),
      ...(node.kind === "repeat"
        ? [node.min, node.max].flatMap((bound) => (bound?.kind === "name" ? [bound.text] : []))
        : []),
      ...codeOf(node).flatMap(([{ text }, form]) => [...code.snippet(text, form).names]),
    ]),
  );
}

export class Arguments {
  readonly #ids = new Map<string, number>();
  /** A path does not tell files apart: a base is read anew for each extension. */
  readonly #files = new Map<SourceFile, number>();

  /** A parameter that is passed on is the same argument, which is why a recursive template meets itself again. */
  close(syntax: Syntax, outer: Scope): Argument {
    const passedOn = argumentNamed(syntax, outer);
    if (passedOn) return passedOn;
    const nodes = syntaxBelow(syntax);
    const mentioned = mentionedNames(nodes, outer.definition.unit.code);
    const usesSuper = nodes.some((node) => isLibraryUse(node, "super"));
    const params = new Map([...outer.params].filter(([name]) => usesSuper || mentioned.has(name)));
    const labels = new Map([...outer.labels].filter(([name]) => mentioned.has(name)));
    const { file } = outer.definition.unit;
    if (!this.#files.has(file)) this.#files.set(file, this.#files.size);
    const isTiedToPlace = usesSuper || labels.size > 0 || nodes.some((node) => codeOf(node).length > 0);
    const key = JSON.stringify([
      this.#files.get(file),
      isTiedToPlace ? [syntax.start, syntax.end] : file.text.slice(syntax.start, syntax.end),
      [...params].map(([name, { id }]) => [name, id]),
    ]);
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    const captures = [...labels.values(), ...[...params.values()].flatMap((param) => param.captures)];
    return { syntax, scope: { ...outer, params, labels }, id: this.#ids.get(key)!, captures };
  }
}

/** The same argument over new variables: the parameters of the rule that it is passed into. */
export function withOwnVariables(argument: Argument): Argument {
  if (argument.captures.length === 0) return argument;
  const labels = new Map([...argument.scope.labels].map(([name]) => [name, { name }]));
  const params = new Map([...argument.scope.params].map(([name, param]) => [name, withOwnVariables(param)]));
  const captures = [...labels.values(), ...[...params.values()].flatMap((param) => param.captures)];
  return { ...argument, scope: { ...argument.scope, labels, params }, captures };
}
