import { bind, constant, decoded, INVALID, noted, NOTHING, sequence, token } from "../../ir/build.js";
import { decodingOfMatch } from "../../ir/input.js";
import type { SurfaceNode, Variable } from "../../ir/nodes.js";
import type { Place } from "../../ir/source.js";
import { unreachable } from "../../ir/unreachable.js";
import { inputsOf, isIntrinsic, isLibrary, libraryArity, libraryRule } from "../../resolve/library.js";
import { attributeOf, latest, lookUp } from "../../resolve/lookup.js";
import { isLibraryUse, type Bound, type Syntax, type SyntaxOf } from "../../syntax/tree.js";
import { expandCode } from "./code.js";
import type { Instances } from "./instances.js";
import { expandIntrinsic } from "./intrinsics.js";
import { expandKeyword } from "./keywords.js";
import { excessOf } from "./limits.js";
import { argumentNamed, blame, labelNamed, type Argument, type Scope } from "./scope.js";
import { checkValueArguments } from "./value-arguments.js";
import { withAction, withNode } from "./values.js";

/** Syntax to IR. What the name check has already refused becomes `INVALID`. */
export class Expander {
  readonly #instances: Instances;
  #expressions = 0;

  constructor(instances: Instances) {
    this.#instances = instances;
  }

  readonly expand = (syntax: Syntax, scope: Scope): SurfaceNode => {
    const place = blame(scope, syntax);
    const excess = excessOf(syntax, ++this.#expressions);
    if (excess) this.#instances.problems.abort("limit", excess, place);
    return { ...this.#form(syntax, scope, place), place };
  };

  #form(syntax: Syntax, scope: Scope, place: Place): SurfaceNode {
    const { unit } = scope.definition;
    const { terminals, input } = this.#instances;
    switch (syntax.kind) {
      case "literal":
        return terminals.literal(syntax, unit.file, place);
      case "keyword":
        return expandKeyword(syntax, unit, place, this.#instances);
      case "class":
        return terminals.class(syntax, unit.file, place);
      case "any":
        return terminals.any(unit.file);
      case "regex":
        return terminals.regex(syntax, place);
      case "number":
        return this.#refuse("This number is used as an expression. For the text, put it in quotes.", syntax, scope);
      case "reference":
        return this.#reference(syntax, scope);
      case "sequence":
        return this.#sequence(syntax, scope);
      case "choice":
        return this.#choice(syntax, scope);
      case "optional":
        return { kind: "choice", items: [this.expand(syntax.body, scope), constant(null)], optional: true };
      case "repeat":
        return this.#repeat(syntax, scope);
      case "text":
        // The library reads digits and the like as text.
        return decoded(this.expand(syntax.body, scope), isLibrary(unit.file) ? undefined : decodingOfMatch(input));
      case "lookahead":
        return { kind: "lookahead", body: this.expand(syntax.body, scope), negative: syntax.negative, behind: false };
      case "predicate": {
        const { setUp, code } = expandCode(syntax.code, "predicate", scope);
        const test: SurfaceNode = { kind: "predicate", code, args: code.params, negative: syntax.negative };
        return sequence([...setUp, test, ...(code.facts.moves ? [{ kind: "jump" } as const] : [])], setUp.length);
      }
      case "required":
        return { kind: "commit", body: this.expand(syntax.body, scope), message: syntax.message };
      case "unreadable":
        return INVALID;
      default:
        return unreachable(syntax);
    }
  }

  #refuse(message: string, syntax: Syntax, scope: Scope): SurfaceNode {
    this.#instances.problems.report("template-arguments", message, blame(scope, syntax));
    return INVALID;
  }

  #choice({ alternatives }: SyntaxOf<"choice">, scope: Scope): SurfaceNode {
    const { file } = scope.definition.unit;
    const items = alternatives.flatMap(({ level, body }) => {
      const place = blame(scope, body);
      const note = { type: "alternative", text: `${file.path}:${body.start}` } as const;
      const expanded = this.expand(body, scope);
      // `%super` brings the alternatives of the base, with their levels.
      const isSpliced = isLibraryUse(body, "super") && expanded.kind === "choice" && !expanded.optional;
      return (isSpliced ? expanded.items : [expanded]).map((each, index): SurfaceNode => {
        const inner = each.kind === "level" ? each.body : each;
        const marker = each.kind === "level" ? each.marker : index === 0 ? level : null;
        const at = isSpliced ? (inner.place ?? place) : place;
        const item = isLibrary(file) ? inner : { ...noted(note, inner), place: at };
        return marker ? { kind: "level", marker, body: item, place: at } : item;
      });
    });
    return { kind: "choice", items };
  }

  #reference(syntax: SyntaxOf<"reference">, scope: Scope): SurfaceNode {
    const { namespace, name, args } = syntax;
    const { unit } = scope.definition;
    const instances = this.#instances;
    const argument = argumentNamed(syntax, scope);
    if (argument) return this.#argument(argument);
    const isUsersOwn = namespace === "%" && !isLibrary(unit.file);
    if (isUsersOwn && !inputsOf(name, args.length).includes(instances.input)) return INVALID;
    if (namespace === "%" && isIntrinsic(name, unit.file)) {
      const [least, most] = libraryArity(name, unit.file)!;
      if (args.length < least || args.length > most) return INVALID;
      return expandIntrinsic({ name, syntax, args, scope, instances, expand: this.expand });
    }
    const target = namespace === "%" ? libraryRule(name, args.length) : lookUp(unit, namespace, name);
    if (target === undefined && labelNamed({ syntax, scope })) {
      const message = `"${name}" is a label, not a rule. To match its text again, write %same<${name}>.`;
      instances.problems.report("undefined-rule", message, blame(scope, syntax));
    }
    if (target?.syntax.parameters.length !== args.length) return INVALID;
    const closed = args.map((given) => instances.arguments.close(given, scope));
    if (namespace === "%") checkValueArguments(name, closed, instances.problems);
    const call = instances.callTo(target, closed, scope.depth, blame(scope, syntax));
    // Inside a token the wrapper would only hide left recursion.
    return attributeOf(target, "token") && target !== latest(scope.definition) ? token(call) : call;
  }

  #argument(argument: Argument): SurfaceNode {
    const { syntax, scope } = argument;
    const isSmall =
      syntax.kind === "reference"
        ? syntax.namespace !== "%" || !isIntrinsic(syntax.name, scope.definition.unit.file)
        : ["literal", "keyword", "class", "any", "regex", "number"].includes(syntax.kind);
    return isSmall ? this.expand(syntax, scope) : this.#instances.callToArgument(argument);
  }

  /** `a ~ b c` becomes `a ~b ~c`, and an action becomes the last item: labels then need no scope but the sequence. */
  #sequence(syntax: SyntaxOf<"sequence">, outer: Scope): SurfaceNode {
    const labels = new Map(outer.labels);
    const own: Variable[] = [];
    const plucked: number[] = [];
    const items: SurfaceNode[] = [];
    let isCut = false;
    for (const element of syntax.items) {
      if (element.kind === "cut") {
        isCut = true;
        continue;
      }
      const body = this.expand(element.body, { ...outer, labels });
      const item: SurfaceNode = isCut ? { kind: "commit", body, message: null, place: blame(outer, element) } : body;
      if (element.pluck) plucked.push(items.length);
      const variable = element.label && { name: element.label.text, place: blame(outer, element.label) };
      items.push(variable ? bind(variable, item) : item);
      if (!variable) continue;
      labels.set(variable.name, variable);
      own.push(variable);
    }
    const matched = { items, labels: own, scope: { ...outer, labels } };
    if (syntax.code) return withAction(matched, syntax.code);
    if (syntax.node) return withNode(matched, syntax.node, syntax.fields, this.#instances.shapeIn(outer));
    const kept = plucked.length > 0 ? plucked : items.map((_, index) => index);
    return items.length === 0 ? NOTHING : sequence(items, kept.length === 1 ? kept[0]! : kept);
  }

  #repeat(syntax: SyntaxOf<"repeat">, scope: Scope): SurfaceNode {
    const setUp: SurfaceNode[] = [];
    const min = syntax.min ? this.#count(syntax.min, scope, setUp) : 0;
    const max = syntax.max === syntax.min && syntax.max ? min : syntax.max && this.#count(syntax.max, scope, setUp);
    const body = this.expand(syntax.body, scope);
    const delimiter = syntax.delimiter && this.expand(syntax.delimiter, scope);
    return sequence([...setUp, { kind: "repeat", body, min, max, delimiter, place: blame(scope, syntax) }]);
  }

  #count(bound: Bound, scope: Scope, setUp: SurfaceNode[]): number | Variable {
    if (bound.kind === "number") return Math.min(bound.value, Number.MAX_SAFE_INTEGER);
    if (bound.kind === "code") {
      const { setUp: before, code } = expandCode(bound.code, "count", scope);
      const variable = { name: "count" };
      setUp.push(...before, bind(variable, { kind: "action", code, args: code.params, from: null }));
      return variable;
    }
    const argument = scope.params.get(bound.text);
    const label = scope.labels.get(bound.text) ?? (argument && labelNamed(argument));
    if (label || !argument) return label ?? 1;
    const { syntax } = argument;
    if (syntax.kind === "number" && Number.isSafeInteger(syntax.value) && syntax.value >= 0) return syntax.value;
    this.#refuse(
      "This argument is used as a count, so it must be a label or a whole number from 0.",
      syntax,
      argument.scope,
    );
    return 1;
  }
}
