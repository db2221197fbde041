import { call } from "../../ir/build.js";
import type { Problems } from "../../ir/diagnostics.js";
import { compilerRule, type Rule, type RuleText } from "../../ir/grammar.js";
import type { InputKind } from "../../ir/input.js";
import type { NodeOf, NodeShape, Note, SurfaceNode, Variable } from "../../ir/nodes.js";
import { placeIn, type Place, type SourceFile, type Span } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import {
  attributeOf,
  inputKindOf,
  lastExtension,
  ownAttribute,
  shapeIn,
  stating,
  withReplaced,
} from "../../resolve/lookup.js";
import { codeOf, syntaxBelow, type Definition, type Unit } from "../../resolve/unit.js";
import type { Syntax } from "../../syntax/tree.js";
import { byteTerminals } from "./bytes.js";
import { completionCode } from "./code.js";
import { argumentNamed, Arguments, blame, withOwnVariables, type Argument, type Scope } from "./scope.js";
import { textTerminals, type Terminals } from "./terminals.js";
import { tokenTerminals } from "./tokens.js";

const TERMINALS = { text: textTerminals, bytes: byteTerminals, tokens: tokenTerminals };

const MAX_TEMPLATE_DEPTH = 100;
const MAX_INSTANCES = 20_000;
const MAX_CAPTURES = 100;
const LONGEST_ARGUMENT_NAME = 24;

/** A rule that is named but whose body is still to be expanded. */
export interface Pending {
  rule: Omit<Rule<"surface">, "body">;
  syntax: Syntax;
  scope: Scope;
}

/** Makes one rule for each definition, for each distinct use of a template, and for each argument that is not small. */
export class Instances {
  readonly units: Unit[];
  readonly problems: Problems;
  readonly input: InputKind;
  readonly terminals: Terminals;
  readonly arguments = new Arguments();
  readonly pending: Pending[] = [];
  readonly madeRules = new Map<string, () => Rule<"surface">>();
  /** The keywords that have been given to `%soft`. */
  readonly softKeywords = new Set<Syntax>();
  readonly #byDefinition = new Map<Definition, Map<string, string>>();
  readonly #byArgument = new Map<number, string>();
  readonly #nameCounts = new Map<string, number>();
  #expansions = 0;
  #memos = 0;

  constructor(units: Unit[], problems: Problems) {
    this.units = units;
    this.problems = problems;
    this.input = inputKindOf(units[0]!);
    this.terminals = TERMINALS[this.input](problems);
  }

  /** `depth` and `place` are those of the reference. */
  callTo(definition: Definition, args: Argument[] = [], depth = 0, place?: Place): NodeOf<"call", "surface"> {
    const known = this.#byDefinition.get(definition) ?? new Map<string, string>();
    this.#byDefinition.set(definition, known);
    const key = args.map(({ id }) => id).join();
    const captures = args.flatMap((argument) => argument.captures);
    if (!known.has(key)) {
      if (place && args.length > 0) this.#limitExpansion(definition, depth, captures, place);
      known.set(key, this.#instantiate(definition, args.map(withOwnVariables), args.length > 0 ? depth + 1 : 0, place));
    }
    return call(known.get(key)!, captures);
  }

  /** A rule for an argument keeps expansion linear when templates pass it on twice. */
  callToArgument(argument: Argument): NodeOf<"call", "surface"> {
    if (!this.#byArgument.has(argument.id)) {
      const { syntax, scope, captures } = withOwnVariables(argument);
      const name = this.#unique(`<${shortText(argument)}>`);
      const place = blame(scope, syntax);
      this.pending.push({
        rule: {
          name,
          baseName: "",
          params: captures,
          place,
          home: this.#homeAt(place),
          definition: ruleText(scope, syntax, syntax),
          origin: "argument",
          notes: [],
          valued: true,
        },
        syntax,
        scope,
      });
      this.#byArgument.set(argument.id, name);
    }
    return call(this.#byArgument.get(argument.id)!, argument.captures);
  }

  /** A rule that has no text, made when all others have been. */
  callToMade(name: string, place: Place, make: () => SurfaceNode): SurfaceNode {
    if (!this.madeRules.has(name)) this.madeRules.set(name, () => compilerRule(name, "", make(), place));
    return call(name);
  }

  shapeIn({ definition }: Scope): NodeShape {
    return shapeIn(definition.unit, this.units[0]!);
  }

  #homeAt({ file }: Place): SourceFile {
    const unit = this.units.find((each) => each.file === file);
    return unit ? lastExtension(unit).file : file;
  }

  #instantiate(definition: Definition, args: Argument[], depth: number, use: Place | undefined): string {
    const { unit, syntax } = definition;
    const inLibrary = isLibrary(unit.file);
    const base = (inLibrary ? "%" : "") + syntax.name.text;
    const written = args.length > 0 ? `${base}<${args.map(shortText).join(", ")}>` : base;
    const name = this.#unique(written);
    const params = new Map(syntax.parameters.map(({ text }, index) => [text, args[index]!]));
    const scope: Scope = { definition, params, labels: new Map(), use: inLibrary ? (use ?? null) : null, depth };
    // An override stands where the first definition stood, and so skips as that did.
    const first = withReplaced(definition).at(-1)!;
    const rule: Omit<Rule<"surface">, "body"> = {
      name,
      baseName: base,
      definition: ruleText(scope, syntax, syntax.body),
      params: args.flatMap((argument) => argument.captures),
      place: blame(scope, syntax.name),
      home: this.#homeAt(scope.use ?? placeIn(first.unit.file, first.syntax)),
      origin: inLibrary ? "library" : args.length > 0 ? "template" : "rule",
      notes: notesOn(definition, written),
      valued: true,
    };
    const [type, typed] = stating(definition, (each) => each.type);
    if (type) rule.type = placeIn(typed!.unit.file, type);
    if (attributeOf(definition, "token")) rule.isToken = true;
    const highlight = attributeOf(definition, "highlight")?.tokenType;
    if (highlight) rule.highlight = highlight;
    if (attributeOf(definition, "memo"))
      rule.memo = { mode: "always", reason: "it is marked #memo", id: this.#memos++ };
    this.pending.push({ rule, syntax: syntax.body, scope });
    return name;
  }

  #limitExpansion({ syntax }: Definition, depth: number, captures: Variable[], place: Place): void {
    const refuse = (why: string): never =>
      this.problems.abort("template-depth", `Expanding "${syntax.name.text}" ${why}`, place);
    if (depth >= MAX_TEMPLATE_DEPTH || captures.length > MAX_CAPTURES) {
      refuse(
        `does not end within ${MAX_TEMPLATE_DEPTH} levels. A recursive template must pass its parameters on unchanged.`,
      );
    }
    if (++this.#expansions > MAX_INSTANCES) refuse(`passes the limit of ${MAX_INSTANCES} different uses of templates.`);
  }

  #unique(name: string): string {
    const count = (this.#nameCounts.get(name) ?? 0) + 1;
    this.#nameCounts.set(name, count);
    return count === 1 ? name : `${name}'${count}`;
  }
}

function ruleText({ definition }: Scope, whole: Span, body: Syntax): RuleText {
  return {
    ...placeIn(definition.unit.file, whole),
    blocks: syntaxBelow(body)
      .flatMap(codeOf)
      .map(([snippet]) => snippet),
  };
}

/** The argument as written, with the arguments in place of the parameters that it names. */
function filledText(argument: Argument, room: number): string {
  const { syntax, scope } = argument;
  const { text } = scope.definition.unit.file;
  let [filled, copied] = ["", syntax.start];
  for (const node of syntaxBelow(syntax)) {
    const passed = argumentNamed(node, scope);
    if (!passed || node.start < copied || filled.length > room) continue;
    filled += text.slice(copied, node.start);
    const inner = filledText(passed, room - filled.length - 1);
    filled += passed.syntax.kind === "choice" || passed.syntax.kind === "sequence" ? `(${inner})` : inner;
    copied = node.end;
  }
  return (filled + text.slice(copied, syntax.end)).replace(/\s+/g, " ");
}

function shortText(argument: Argument): string {
  const characters = [...filledText(argument, 2 * LONGEST_ARGUMENT_NAME)];
  return characters.slice(0, LONGEST_ARGUMENT_NAME).join("") + (characters.length > LONGEST_ARGUMENT_NAME ? "…" : "");
}

function notesOn(definition: Definition, name: string): Note[] {
  const [displayName = null] = stating(definition, (syntax) => syntax.displayName);
  const library = isLibrary(definition.unit.file);
  const [completion, completed] = stating(definition, (syntax) => ownAttribute(syntax, "complete")?.argument);
  const notes: Note[] = attributeOf(definition, "comment") ? [{ type: "comment" }] : [];
  if (displayName !== null) notes.push({ type: "name", text: displayName, library });
  if (completion) notes.push({ type: "completion", code: completionCode(completion, completed!) });
  if (!library || displayName !== null) notes.push({ type: "rule", text: name });
  return notes;
}
