/** Which kind of left recursion a rule has. */
import type { Level } from "../../src/ir/nodes.js";
import type { Syntax, SyntaxOf } from "../../src/syntax/tree.js";
import { markedRule, nodesOf, ruleNamed } from "./grammar.js";
import type { Rule, Scope } from "./model.js";
import { scopeOf } from "./rules.js";
import { patternOf } from "./tokens.js";

/** An alternative, with the paths to its own rule's name at its edges, as an `Operand` has them. */
export interface Form {
  body: Syntax;
  left: Syntax[] | undefined;
  right: Syntax[] | undefined;
  level: number;
  associativity: Level;
}

export interface Shape {
  /** With levels or direct left recursion. */
  forms?: Form[] | undefined;
  /** It reaches itself in any other way before it consumes. */
  grows: boolean;
}

const SEE_THROUGH = ["label", "hide", "explain", "context", "try", "expect"];
const shapes = new WeakMap<Rule, Shape>();

export function shapeOf(rule: Rule, scope: Scope): Shape {
  if (!shapes.has(rule)) shapes.set(rule, findShape(rule, scope));
  return shapes.get(rule)!;
}

function findShape(rule: Rule, scope: Scope): Shape {
  const { body } = rule.syntax;
  const alternatives = body.kind === "choice" ? body.alternatives : [{ level: null, body }];
  const hasLevels = alternatives.some(({ level }) => level);
  let [level, associativity]: [number, Level] = [0, "left"];
  const forms = alternatives.map(({ level: marker, body }): Form => {
    if (marker) [level, associativity] = [level + 1, marker];
    const seesTemplates = hasLevels && associativity !== "atom";
    const at = (side: Edge["side"]) => pathTo({ rule, side, seesTemplates }, body, scope);
    return { body, level, associativity, left: at("left"), right: hasLevels ? at("right") : undefined };
  });
  const edges = forms.flatMap(({ left }) => left?.at(-1) ?? []);
  const calls = new LeftCalls(rule);
  calls.visit(body, scope, [rule]);
  const grows = calls.found.some((call) => !edges.includes(call));
  return { forms: hasLevels || edges.length > 0 ? forms : undefined, grows };
}

interface Edge {
  rule: Rule;
  side: "left" | "right";
  seesTemplates: boolean;
}

function pathTo(edge: Edge, node: Syntax, scope: Scope): Syntax[] | undefined {
  if (node.kind === "required") return pathTo(edge, node.body, scope);
  if (node.kind === "sequence") {
    const elements = node.items.flatMap((item) => (item.kind === "element" ? item.body : []));
    const outermost = edge.side === "left" ? elements[0] : elements.findLast((element) => !isPredicate(element));
    return outermost && pathTo(edge, outermost, scope);
  }
  if (node.kind !== "reference") return undefined;
  const through = (inner: Syntax, innerScope: Scope) => pathTo(edge, inner, innerScope)?.toSpliced(0, 0, node);
  if (node.namespace === "%") return SEE_THROUGH.includes(node.name) ? through(node.args[0]!, scope) : undefined;
  const argument = scope.parameters.get(node.name);
  if (argument) return through(argument.node, argument.scope);
  const rule = ruleNamed(scope.file, node);
  if (rule === edge.rule && passesOn(node, rule)) return [node];
  const isSeenThrough = rule && edge.seesTemplates && isPlainTemplate(rule, edge.rule);
  return isSeenThrough ? through(rule.syntax.body, scopeOf(rule, node.args, scope)) : undefined;
}

/** With other arguments, a template is another rule. */
function passesOn({ args }: SyntaxOf<"reference">, { syntax }: Rule): boolean {
  return args.every((arg, index) => arg.kind === "reference" && arg.name === syntax.parameters[index]!.text);
}

/** It is not recursive, has no levels, and skips as its user does. */
function isPlainTemplate(rule: Rule, user: Rule): boolean {
  const { parameters, body } = rule.syntax;
  const hasLevels = body.kind === "choice" && body.alternatives.some(({ level }) => level);
  const hasOwnSkip = rule.file !== user.file && markedRule(rule.file, "skip") !== null;
  const used = new Set(templatesIn(rule));
  for (const template of used) for (const inner of templatesIn(template)) used.add(inner);
  return parameters.length > 0 && !used.has(rule) && !hasLevels && !hasOwnSkip;
}

function templatesIn({ syntax, file }: Rule): Rule[] {
  return nodesOf(syntax.body).flatMap((node) =>
    node.kind === "reference" && node.args.length > 0 ? (ruleNamed(file, node) ?? []) : [],
  );
}

function isPredicate(node: Syntax): boolean {
  return node.kind === "required" ? isPredicate(node.body) : node.kind === "predicate";
}

export function mayBeEmpty(node: Syntax, scope: Scope): boolean {
  return new LeftCalls(null).visit(node, scope, []);
}

/** Finds the references to a rule that can be reached before anything is consumed. */
class LeftCalls {
  readonly found: Syntax[] = [];
  readonly #target: Rule | null;

  constructor(target: Rule | null) {
    this.#target = target;
  }

  /** Tells whether the node may match nothing. A rule that is already on the `path` is taken to consume. */
  visit(node: Syntax, scope: Scope, path: Rule[]): boolean {
    const visit = (child: Syntax) => this.visit(child, scope, path);
    switch (node.kind) {
      case "sequence":
        return node.items.every((item) => item.kind === "cut" || visit(item.body));
      case "choice":
        return node.alternatives.map(({ body }) => visit(body)).includes(true);
      case "repeat":
        return visit(node.body) || node.min?.kind !== "number" || node.min.value === 0;
      case "optional":
      case "lookahead":
        visit(node.body);
        return true;
      case "text":
      case "required":
        return visit(node.body);
      case "predicate":
      case "number":
        return true;
      case "reference":
        break;
      default:
        return patternOf(node).test("");
    }
    if (node.namespace === "%") return this.#visitLibrary(node.name, node.args, visit);
    const argument = scope.parameters.get(node.name);
    if (argument) return this.visit(argument.node, argument.scope, path);
    const rule = ruleNamed(scope.file, node);
    const isTarget = rule === this.#target && passesOn(node, rule);
    if (isTarget) this.found.push(node);
    if (!rule || (path.includes(rule) && (node.args.length === 0 || path.length > 20))) return false;
    return !isTarget && this.visit(rule.syntax.body, scopeOf(rule, node.args, scope), [...path, rule]);
  }

  #visitLibrary(name: string, args: Syntax[], visit: (node: Syntax) => boolean): boolean {
    if (name === "skipping") return visit(args[1]!);
    if (name === "kind") return false;
    if (name === "take") return args[0].value === undefined || args[0].value === 0;
    if (name === "within") return visit(args[1]!) && !(args[0].value > 0);
    if (name === "longest") return args.map(visit).includes(true);
    if (name === "anyOrder") return !args.map(visit).includes(false);
    if (["same", "near", "indented", "nextLine"].includes(name)) return name === "same";
    const nullable = [
      "eof",
      "eol",
      "bol",
      "wordBoundary",
      "rest",
      "list",
      "lazy",
      "greedy",
      "until",
      "lines",
      "expect",
    ];
    return (args[0] !== undefined && visit(args[0])) || nullable.includes(name);
  }
}
